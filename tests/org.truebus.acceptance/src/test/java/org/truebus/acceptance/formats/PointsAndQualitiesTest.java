package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Indication.Kind;
import org.truebus.core.meter.Quality;
import org.truebus.core.meter.Scan;
import org.truebus.io.Channel;
import org.truebus.io.InputException;

/** What a meter file says beyond analog readings: points, equipment, qualities and channels. */
class PointsAndQualitiesTest {
  private static final String HEADER = "id,type,bus,branch,equipment,value,sigma,unit,quality\n";
  private static final EquipmentId BANK = new EquipmentId(EquipmentId.Kind.SHUNT, "3");

  private Telemetry files;

  @BeforeEach
  void readNetwork() throws IOException {
    files = new Telemetry();
  }

  private Scan scan(String text) throws IOException {
    return files.scans(text).get(0);
  }

  private List<Quality> qualities(String... cells) throws IOException {
    Scan scan =
        scan(
            List.of(cells).stream()
                .map(cell -> "p,1,5,1,\"" + cell + "\"\n")
                .collect(Collectors.joining("", "type,bus,value,sigma,quality\n", "")));
    return IntStream.range(0, scan.size()).mapToObj(scan::quality).toList();
  }

  @Test
  void eachKindOfPointBecomesAnIndication() throws IOException {
    Scan scan =
        scan(
            HEADER
                + """
                V,v,1,,,1,0.01,,
                both,status,,1,,Closed,,,
                end,STATUS,2,1,,open,,,suspect
                ,status,NA,NA,shunt:3,off,NA,,
                position,tap,,2,,-1,,,
                ratio,tap,3,2,,1.05,,pu,
                shift,tap,,2,,-90,,deg,
                ,sections,3,,Shunt: 3,2,,,
                silent,status,,2,,,,,
                invalid,status,,2,,7,,,bad
                """);
    assertThat(scan.size()).isOne();
    assertThat(scan.indications())
        .containsExactly(
            Indication.ofBranch("both", Kind.STATUS, 0, 1),
            Indication.ofEnd("end", 0, 1, false),
            Indication.ofEquipment("status@shunt:3", Kind.STATUS, BANK, 0),
            Indication.ofBranch("position", Kind.TAP_POSITION, 1, -1),
            Indication.ofBranch("ratio", Kind.TAP_RATIO, 1, 1.05),
            Indication.ofBranch("shift", Kind.TAP_SHIFT, 1, -Math.PI / 2),
            Indication.ofEquipment("sections@shunt:3", Kind.SECTIONS, BANK, 2));
    assertThat(files.warnings).isEmpty();
  }

  @Test
  void aFileOfPointsNeedsNoSigmaAndMayNameABranchByItsBuses() throws IOException {
    assertThat(scan("type,bus,to,value\nstatus,3,2,0\n").indications())
        .containsExactly(Indication.ofEnd("status@3/2", 1, 2, false));
    assertThat(scan("type,branch,value\nstatus,1,on\n").indications())
        .containsExactly(Indication.ofBranch("status@/1", Kind.STATUS, 0, 1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "status,,9,,1,,,| unknown branch '9'",
        "status,,,shunt:1,1,,,| unknown shunt '1'",
        "status,,,breaker 5,1,,,| is not generator:ID, load:ID or shunt:ID",
        "status,3,1,,1,,,| branch 1 does not touch bus 3",
        "status,1,,,1,,,| it needs a 'branch' or an 'equipment'",
        "status,,1,,2,,,| a status is 1 or 0, not 2",
        "status,,1,,ajar,,,| status 'ajar' is not one of",
        "tap,,1,,,,pu,| branch 1 is not a transformer",
        "tap,,2,,5,,,| tap position 5 is out of range: it goes from -1 to 1",
        "tap,,2,,17,,pu,| tap ratio 17 is out of range",
        "tap,,2,,1,,kV,| unit 'kV' does not fit a tap",
        "sections,,,shunt:3,4,,,| section count 4 is out of range",
        "sections,,,load:2,,,,| only a shunt has sections",
        "p,1,,load:2,5,1,,| load:2 is at bus 2, not at bus 1",
        "p,2,1,load:2,5,1,,| on both a branch and load:2",
        "v,,,load:2,1,0.1,,| only p, q, status and sections can be on equipment",
        "p,2,,,5,1,,Murky| --quality-words 'Murky=bad'",
        "p,2,,,5,1,,1| or with --quality-codes"
      })
  void aFaultIsAnErrorInOneScanAndAFewWarningsInASeries(String row, String cause)
      throws IOException {
    String rows = "V,v,1,,,1,0.01,,\nX," + row + "\n";
    assertThatThrownBy(() -> scan(HEADER + rows))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith("m:3: meter 'X': ")
        .hasMessageContaining(cause);
    String series =
        IntStream.range(0, 20)
            .mapToObj(time -> rows.replaceAll("(?m)^(?=.)", time + ","))
            .collect(Collectors.joining("", "time," + HEADER, ""));
    assertThat(files.scans(series)).hasSize(20).allMatch(scan -> scan.size() == 1);
    assertThat(files.warnings).hasSize(3).allMatch(warning -> warning.contains(cause));
  }

  @Test
  void aMeterOnEquipmentTakesItsBusAndKeepsItsSign() throws IOException {
    Scan scan = scan("type,equipment,value,sigma\np,load:2,50,1\nq,generator:2,0,1\n");
    assertThat(scan.meters()).extracting(meter -> meter.bus()).containsExactly(1, 1);
    assertThat(scan.meter(0).equipment()).contains(new EquipmentId(EquipmentId.Kind.LOAD, "2"));
    assertThat(scan.meter(1).id()).isEqualTo("q@generator:2");
    assertThat(scan.values()).containsExactly(0.5, 0);
  }

  @Test
  void sigmasAndLimitsAreThoseOfTheReadingUsed() throws IOException {
    String text =
        """
        type,bus,branch,value,sigma,percent_of_reading,max,multiplier,correction,device,address
        p,1,,10,1,,50,-2,5,RTU 7,scada:1/4001
        p,2,,10,,1,,4,,,
        tap,,2,17,,,,,-18,,
        status,,1,1,,,,-1,1,,
        status,,2,closed,,,,,-1,,
        """;
    Scan scan = scan(text);
    assertThat(scan.values()).containsExactly(-0.15, 0.4);
    assertThat(scan.sigmas()).containsExactly(new double[] {0.01, 0.004}, within(1e-15));
    assertThat(scan.meter(0).max()).isEqualTo(0.5);
    assertThat(scan.meter(0).device()).isEqualTo("RTU 7");
    assertThat(scan.indications()).extracting(Indication::value).containsExactly(-1.0, 0.0, 1.0);
    assertThat(files.table(text).rows().get(0).channel())
        .isEqualTo(new Channel(-2, 5, "RTU 7", "scada:1/4001"));
  }

  @Test
  void aBadReadingIsUnusedAndASuspectOneCountsLess() throws IOException {
    Scan scan =
        scan(HEADER + "a,p,1,,,60,1,,Bad\nb,p,1,,,60,1,,suspect\nc,p,1,,,I/O Timeout,1,,bad\n");
    assertThat(Telemetry.brief(scan)).isEqualTo(": - 0.6 -");
    assertThat(scan.asRead(0)).isEqualTo(0.6);
    assertThat(scan.sigma(1)).isEqualTo(0.01 * Quality.SUSPECT_WIDENING);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "GOOD | GOOD;OK;Valid;n/a;Good_LocalOverride;OPC_QUALITY_GOOD;Good (192);192;216.0;0xC0;0000000000000",
        "SUSPECT | Questionable;UncertainLastUsableValue;Substituted;NT;SB,BL;64;0x40900000;1100000100000",
        "BAD | BadCommunicationError;Bad Input;I/O Timeout;Not good;NT IV;OV;24;2147483648;-2147483648;0100000000000"
      })
  void theUsualWordsAndCodesAreKnown(Quality meant, String cells) throws IOException {
    assertThat(qualities(cells.split(";"))).containsOnly(meant);
    assertThat(files.warnings).isEmpty();
  }

  @Test
  void theOtherCodesShowWhatZeroMeans() throws IOException {
    assertThat(qualities("0", "0", "192").get(0)).isEqualTo(Quality.BAD);
    assertThat(qualities("0", "0x80000000", "0x80000000").get(0)).isEqualTo(Quality.GOOD);
    assertThat(files.warnings).isEmpty();
    assertThat(qualities("0", "0")).containsOnly(Quality.GOOD);
    assertThat(qualities("0", "Good", "").get(0)).isEqualTo(Quality.BAD);
    assertThat(files.warnings).hasSize(2).allMatch(warning -> warning.contains("--quality-codes"));
  }

  @Test
  void optionsMapWhatIsUnknown() throws IOException {
    files.with("quality-codes", "iec104").with("quality-words", "Murky=suspect, held=BAD,16=good");
    assertThat(qualities("0", "192", "64", "murky", "Held", "16"))
        .extracting(Quality::code)
        .containsExactly("good", "bad", "suspect", "suspect", "bad", "good");
    files.with("quality-words", "Murky=fine");
    assertThatThrownBy(() -> qualities("0")).hasMessageContaining("WORD=good");
  }
}
