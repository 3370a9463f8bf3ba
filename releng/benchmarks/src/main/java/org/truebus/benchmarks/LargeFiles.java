package org.truebus.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.truebus.engine.TrueBus;
import org.truebus.model.Branch;
import org.truebus.model.Element;
import org.truebus.model.ImpedanceBranch;
import org.truebus.model.Line;
import org.truebus.model.Network;
import org.truebus.model.Transformer;
import org.truebus.model.support.Elements;

/** Makes large files to read, in the formats that TrueBus writes and in some that it does not. */
final class LargeFiles {
  private LargeFiles() {}

  /** A network several times over, with all its elements numbered from 1. */
  static Network copies(Network network, int count) {
    Network all = Elements.network("copies", network.getBaseMva());
    for (int i = 0; i < count; i++) {
      Network copy = EcoreUtil.copy(network);
      move(copy.getBuses(), all.getBuses());
      move(copy.getBranches(), all.getBranches());
      move(copy.getLoads(), all.getLoads());
      move(copy.getGenerators(), all.getGenerators());
      move(copy.getShunts(), all.getShunts());
      move(copy.getMeters(), all.getMeters());
    }
    return all;
  }

  private static <T extends Element> void move(List<T> from, List<T> to) {
    List<T> elements = List.copyOf(from);
    from.clear();
    for (T element : elements) {
      to.add(element);
      element.setId(Integer.toString(to.size()));
    }
  }

  static void write(TrueBus truebus, Network network, Path file) throws IOException {
    switch (file.getFileName().toString()) {
      case "case.raw" -> Files.writeString(file, raw(network));
      case "pandapower.json" -> Files.writeString(file, pandapower(network));
      case "meters.csv" -> Files.writeString(file, meters(network, "", ",", "\n"));
      case "meters.xlsx" -> workbook(network, file);
      default -> truebus.write(network, file);
    }
  }

  private static <T> String rows(
      List<T> elements, Function<T, List<?>> cells, String open, String between, String close) {
    return elements.stream()
        .map(
            element ->
                cells.apply(element).stream()
                    .map(String::valueOf)
                    .collect(Collectors.joining(between, open, close)))
        .collect(Collectors.joining());
  }

  private static <T> String section(List<T> elements, Function<T, List<?>> cells) {
    return rows(elements, cells, "", ", ", "\n") + "0\n";
  }

  private static <T extends Branch> List<T> branches(Network network, Class<T> kind) {
    return network.getBranches().stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  private static String raw(Network network) {
    return "0, 100, 33\n\n\n"
        + section(
            network.getBuses(),
            b ->
                List.of(
                    b.getId(),
                    "'BUS'",
                    b.getBaseKv(),
                    b.getType().getValue() + 1,
                    1,
                    1,
                    1,
                    b.getVm(),
                    b.getVa()))
        + section(
            network.getLoads(),
            l -> List.of(l.getBus().getId(), "'1', 1, 1, 1", l.getP(), l.getQ()))
        + section(
            network.getShunts(), s -> List.of(s.getBus().getId(), "'1', 1", s.getG(), s.getB()))
        + section(
            network.getGenerators(), g -> List.of(g.getBus().getId(), "'1'", g.getP(), g.getQ()))
        + section(
            branches(network, Line.class),
            l ->
                List.of(
                    l.getFrom().getId(), l.getTo().getId(), "'1'", l.getR(), l.getX(), l.getB()))
        + section(
            branches(network, Transformer.class),
            t ->
                List.of(
                    t.getFrom().getId(),
                    t.getTo().getId(),
                    "0\n" + t.getR(),
                    t.getX() + "\n" + t.getRatio(),
                    0,
                    t.getShift() + "\n1"))
        + "Q\n";
  }

  /** Its size and shape are those of the case; its transformers are lines. */
  private static String pandapower(Network network) {
    return "{\"_class\": \"pandapowerNet\", \"_object\": {"
        + frame("bus", "vn_kv", network.getBuses(), b -> List.of(b.getBaseKv()))
        + frame(
            "load",
            "bus p_mw q_mvar",
            network.getLoads(),
            l -> List.of(l.getBus().getId(), l.getP(), l.getQ()))
        + frame(
            "line",
            "from_bus to_bus length_km r_ohm_per_km x_ohm_per_km",
            branches(network, ImpedanceBranch.class),
            l -> List.of(l.getFrom().getId(), l.getTo().getId(), 1, l.getR(), l.getX()))
        + frame(
            "measurement",
            "measurement_type element_type element value std_dev",
            network.getMeters(),
            m ->
                List.of(
                    "\\\"" + m.getType() + "\\\"",
                    "\\\"bus\\\"",
                    m.getBus().getId(),
                    m.getValue(),
                    m.getSigma()))
        + "\"version\": \"3.1.2\"}}";
  }

  private static <T extends Element> String frame(
      String name, String columns, List<T> elements, Function<T, List<?>> cells) {
    String index = elements.stream().map(Element::getId).collect(Collectors.joining(","));
    return "\"%s\": {\"_object\": \"{\\\"columns\\\":[\\\"%s\\\"],\\\"index\\\":[%s],\\\"data\\\":[%s]}\"},\n"
        .formatted(
            name,
            columns.replace(" ", "\\\",\\\""),
            index,
            rows(elements, cells, ",[", ",", "]").substring(1));
  }

  private static String meters(Network network, String open, String between, String close) {
    return open
        + String.join(between, "id", "type", "bus", "branch", "value", "sigma")
        + close
        + rows(
            network.getMeters(),
            m ->
                List.of(
                    m.getId(),
                    m.getType(),
                    m.getBus().getId(),
                    m.getBranch() == null ? "" : m.getBranch().getId(),
                    m.getValue(),
                    m.getSigma()),
            open,
            between,
            close);
  }

  private static void workbook(Network network, Path file) throws IOException {
    String cell = "<c t=\"str\"><v>";
    Map<String, String> parts =
        Map.of(
            "xl/workbook.xml", "<workbook><sheet name=\"Meters\" id=\"1\"/></workbook>",
            "xl/_rels/workbook.xml.rels", "<Relationship Id=\"1\" Target=\"sheet.xml\"/>",
            "xl/sheet.xml",
                "<sheetData>"
                    + meters(network, "<row>" + cell, "</v></c>" + cell, "</v></c></row>")
                    + "</sheetData>");
    try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(file))) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(UTF_8));
      }
    }
  }
}
