package org.truebus.format.cgmes.tests;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.truebus.core.plugin.Settings;
import org.truebus.format.cgmes.internal.CgmesFormat;
import org.truebus.io.Input;
import org.truebus.model.Element;
import org.truebus.model.Network;

/**
 * A small CGMES set: a 400 kV infeed, a line in a bay with a breaker, a transformer, and a load and
 * a bank at 110 kV. Each line of a profile is an object: its class, its id, and {@code key=value}
 * pairs, in which {@code #} starts a reference and {@code !} an enumerated value.
 */
final class Sample {
  private static final String EQ =
      """
      +Substation north name=North
      +Substation south name=South
      +VoltageLevel n400 Substation=#north BaseVoltage=#kv400 highVoltageLimit=420
      +VoltageLevel s400 Substation=#south BaseVoltage=#kv400
      +VoltageLevel s110 Substation=#south BaseVoltage=#kv110
      +Bay bay VoltageLevel=#n400
      +ConnectivityNode a ConnectivityNodeContainer=#n400
      +ConnectivityNode j1 ConnectivityNodeContainer=#bay
      +ConnectivityNode j2 ConnectivityNodeContainer=#bay
      +ConnectivityNode b ConnectivityNodeContainer=#s400
      +ConnectivityNode c ConnectivityNodeContainer=#s110
      +BusbarSection bar@a name=Main
      +ExternalNetworkInjection grid@a RegulatingControl=#avr
      +RegulatingControl avr mode=!voltage Terminal=#grid1
      +Disconnector isolator@a,j1 normalOpen=false
      +Breaker breaker@j1,j2 name=Q0 normalOpen=false
      +ACLineSegment line@j2,b r=1.6 x=16 bch=0.0001
      +ACLineSegment spare@a,b r=3.2 x=32 bch=0
      +PowerTransformer tr@b,c
      +PowerTransformerEnd hv PowerTransformer=#tr Terminal=#tr1 endNumber=1 ratedU=400 x=160 ratedS=200
      +PowerTransformerEnd lv PowerTransformer=#tr Terminal=#tr2 endNumber=2 ratedU=110 x=0
      +RatioTapChanger tap TransformerEnd=#hv lowStep=1 highStep=9 neutralStep=5 stepVoltageIncrement=1.25
      +ConformLoad town@c
      +LinearShuntCompensator bank@c bPerSection=0.001 maximumSections=3
      +OperationalLimitType permanent kind=!patl
      +OperationalLimitSet limits Terminal=#line1
      +CurrentLimit ampacity OperationalLimitSet=#limits OperationalLimitType=#permanent normalValue=1000
      +Analog flow Terminal=#line2 measurementType=ThreePhaseActivePower unitMultiplier=!k positiveFlowIn=false
      +AnalogValue flowValue Analog=#flow value=53000 sensorAccuracy=1.5
      +Discrete position PowerSystemResource=#breaker measurementType=SwitchPosition
      """;
  private static final String SSH =
      """
      ExternalNetworkInjection grid p=-80 q=0 referencePriority=1 controlEnabled=true
      RegulatingControl avr enabled=true targetValue=408
      Breaker breaker open=false
      RatioTapChanger tap step=7
      ConformLoad town p=80 q=30
      LinearShuntCompensator bank sections=2
      """;

  private final Map<String, String> profiles = new LinkedHashMap<>();

  Sample() {
    profiles.put(
        "EquipmentBoundary",
        "+BaseVoltage kv400 nominalVoltage=400\n+BaseVoltage kv110 nominalVoltage=110\n");
    profiles.put("CoreEquipment", EQ);
    profiles.put("SteadyStateHypothesis", SSH);
  }

  Sample add(String profile, String lines) {
    profiles.merge(profile, lines + "\n", String::concat);
    return this;
  }

  Sample replace(String old, String text) {
    profiles.replaceAll((profile, lines) -> lines.replace(old, text));
    return this;
  }

  /** The XML by file name. */
  Map<String, String> files() {
    Map<String, String> files = new LinkedHashMap<>();
    profiles.forEach((profile, lines) -> files.put(profile + ".xml", document(profile, lines)));
    return files;
  }

  private static String document(String profile, String lines) {
    return """
        <?xml version="1.0" encoding="UTF-8"?>
        <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:cim="http://iec.ch/TC57/CIM100#"
            xmlns:md="http://iec.ch/TC57/61970-552/ModelDescription/1#">
        <md:FullModel rdf:about="urn:uuid:%s">
          <md:Model.profile>http://iec.ch/TC57/ns/CIM/%<s-EU/3.0</md:Model.profile>
        </md:FullModel>
        %s</rdf:RDF>
        """
        .formatted(
            profile,
            lines
                .lines()
                .filter(it -> !it.isBlank())
                .map(Sample::object)
                .collect(Collectors.joining()));
  }

  /** A plus defines the object, and {@code id@a,b} gives it terminals at those nodes. */
  private static String object(String line) {
    String[] words = line.split(" ");
    String type = words[0].replace("+", "");
    String[] place = words[1].split("[@,]");
    StringBuilder xml = new StringBuilder();
    xml.append(
        "<cim:%s rdf:%s_%s\">"
            .formatted(type, line.startsWith("+") ? "ID=\"" : "about=\"#", place[0]));
    for (int k = 2; k < words.length; k++) {
      String[] pair = words[k].split("=");
      String link = pair[1].replace("#", "#_").replace("!", "http://iec.ch/TC57/CIM100#Kind.");
      String form =
          link.equals(pair[1]) ? "<cim:%1$s>%2$s</cim:%1$s>" : "<cim:%s rdf:resource=\"%s\"/>";
      xml.append(form.formatted(type + "." + pair[0], link));
    }
    xml.append("</cim:").append(type).append(">\n");
    for (int k = 1; k < place.length; k++) {
      xml.append(
          object(
              "+Terminal %1$s%2$d sequenceNumber=%2$d ConductingEquipment=#%1$s ConnectivityNode=#%3$s"
                  .formatted(place[0], k, place[k])));
    }
    return xml.toString();
  }

  static byte[] zip(Map<String, String> files) throws IOException {
    Map<String, byte[]> bytes = new LinkedHashMap<>();
    files.forEach((name, text) -> bytes.put(name, text.getBytes(StandardCharsets.UTF_8)));
    return zipBytes(bytes);
  }

  static byte[] zipBytes(Map<String, byte[]> files) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(out)) {
      for (Map.Entry<String, byte[]> file : files.entrySet()) {
        ZipEntry entry = new ZipEntry(file.getKey());
        entry.setTime(0);
        zip.putNextEntry(entry);
        zip.write(file.getValue());
      }
    }
    return out.toByteArray();
  }

  static Network read(byte[] zip) throws IOException {
    return new CgmesFormat().read(Input.of("set.zip", zip, Settings.DEFAULTS, warning -> {}));
  }

  static Network read(Path path, Map<String, String> options) throws IOException {
    return new CgmesFormat().read(Input.ofFileOrFolder(path, new Settings(options), warning -> {}));
  }

  Network read() throws IOException {
    return read(zip(files()));
  }

  static <T> T find(List<? extends Element> elements, String id, Class<T> type) {
    return type.cast(
        elements.stream().filter(it -> it.getId().equals(id)).findFirst().orElseThrow());
  }
}
