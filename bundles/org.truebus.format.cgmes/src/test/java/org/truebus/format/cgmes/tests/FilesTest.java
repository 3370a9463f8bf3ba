package org.truebus.format.cgmes.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.io.InputException;
import org.truebus.model.Network;

/** The ways in which a set is packed, and what is said of a faulty one. */
class FilesTest {
  private static final String EQ = "CoreEquipment.xml";
  private static final String SSH = "SteadyStateHypothesis.xml";
  private static final String BOUNDARY = "EquipmentBoundary.xml";

  private final Map<String, String> files = new Sample().files();

  @TempDir Path folder;

  private void assertRefused(String... words) {
    assertThatThrownBy(() -> Sample.read(Sample.zip(files)))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(words);
  }

  @Test
  void zipOfZipsAndFolderAreTheSameNetwork() throws IOException {
    Network flat = new Sample().read();
    Path set = Files.createDirectory(folder.resolve("set"));
    Map<String, byte[]> inner = new LinkedHashMap<>();
    for (String name : files.keySet()) {
      inner.put(
          name + ".zip",
          Sample.zip(
              Map.of(name, "\uFEFF" + files.get(name), BOUNDARY + ".XML", files.get(BOUNDARY))));
      Files.writeString(
          set.resolve(name), files.get(name).replace("UTF-8", "UTF-16"), StandardCharsets.UTF_16);
    }
    assertTrue(EcoreUtil.equals(flat, Sample.read(Sample.zipBytes(inner))));
    assertTrue(EcoreUtil.equals(flat, Sample.read(set, Map.of())));
  }

  @Test
  void missingBoundaryIsNamedAndCanBeAdded() throws IOException {
    Path boundary = Files.writeString(folder.resolve(BOUNDARY), files.remove(BOUNDARY));
    assertRefused("set.zip/" + EQ + ":9: VoltageLevel n400", "kv400", "boundary=PATH");
    Path set = Files.write(folder.resolve("set.zip"), Sample.zip(files));
    assertEquals(
        400,
        Sample.read(set, Map.of("boundary", boundary.toString())).getBuses().get(0).getBaseKv());
  }

  @Test
  void missingProfilesAreNamed() throws IOException {
    String equipment = files.remove(EQ);
    assertRefused(SSH, "EQ profile");
    files.put(EQ, equipment.replaceAll("<cim:Terminal.ConnectivityNode[^>]*>", ""));
    assertRefused(EQ, "Terminal grid1", "TP profile");
    files.put(EQ, equipment);
    files.remove(SSH);
    assertRefused(EQ, "SSH profile", "missing-ssh=normal");
    Path set = Files.write(folder.resolve("set.zip"), Sample.zip(files));
    assertEquals(0, Sample.read(set, Map.of("missing-ssh", "normal")).getLoads().get(0).getP());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "\"#_j2\" | \"#_nowhere\" | ConnectivityNode 'nowhere' is defined in no file",
        ">16< | >NaN< | ACLineSegment line: its x is 'NaN'",
        "ID=\"_spare\" | ID=\"_line\" | has the mRID of ACLineSegment line",
        "CIM100# | 2010/CIM-schema-cim15# | export it as CGMES 2.4.15 or 3.0",
        "CIM100# | 2013/CIM-schema-cim16# | export all files in one version",
        "md:FullModel | md:DifferenceModel | export the full model",
        "</rdf:RDF> | <a | damaged or truncated",
        "<rdf:RDF | <!DOCTYPE r [<!ENTITY e SYSTEM \"absent.txt\">]><rdf:RDF | DOCTYPE"
      })
  void faultsNameTheFileAndTheCause(String old, String text, String cause) {
    files.put(EQ, files.get(EQ).replace(old, text));
    assertRefused(EQ, cause);
  }

  @Test
  void twoHoursAreRefusedUnlessOneSupersedes() throws IOException {
    String later =
        files.get(SSH).replace("urn:uuid:Steady", "urn:uuid:Later").replace(">80<", ">90<");
    files.put("later.xml", later);
    assertRefused("later.xml", SSH, "one time only");
    files.put(
        "later.xml",
        later.replace(
            "</md:FullModel>",
            "<md:Model.Supersedes rdf:resource=\"urn:uuid:SteadyStateHypothesis\"/></md:FullModel>"));
    assertEquals(90, Sample.read(Sample.zip(files)).getLoads().get(0).getP());
  }

  @ParameterizedTest
  @CsvSource({"4000000000, may unpack to", "100, more than the archive states"})
  void archiveIsHeldToItsDirectory(long stated, String cause) throws IOException {
    byte[] zip = Sample.zip(files);
    int entry = new String(zip, StandardCharsets.ISO_8859_1).indexOf("PK\u0001\u0002");
    ByteBuffer.wrap(zip).order(ByteOrder.LITTLE_ENDIAN).putInt(entry + 24, (int) stated);
    assertThatThrownBy(() -> Sample.read(zip))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void damagedArchivesGiveANetworkOrAnInputError() throws IOException {
    byte[] whole = Sample.zipBytes(Map.of("inner.zip", Sample.zip(files)));
    int refused = 0;
    for (int seed = 0; seed < 600; seed++) {
      Random random = new Random(seed * 0x9E3779B97F4A7C15L);
      byte[] zip = seed % 2 == 0 ? whole.clone() : Sample.zip(files);
      zip[random.nextInt(zip.length)] = (byte) random.nextInt();
      try {
        assertEquals(5, Sample.read(zip).getBuses().size());
      } catch (InputException e) {
        assertThat(e.getMessage()).startsWith("set.zip").doesNotContain("Exception");
        refused++;
      }
    }
    assertThat(refused).isBetween(300, 599);
  }
}
