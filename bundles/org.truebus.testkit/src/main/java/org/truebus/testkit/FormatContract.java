package org.truebus.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;
import org.truebus.io.Format;
import org.truebus.io.Input;
import org.truebus.io.InputException;
import org.truebus.io.MeterReader;
import org.truebus.io.NetworkReader;
import org.truebus.io.NetworkWriter;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.BusType;
import org.truebus.model.ImpedanceBranch;
import org.truebus.model.Line;
import org.truebus.model.Network;
import org.truebus.model.support.Elements;
import org.truebus.testkit.internal.Expect;

/** The rules that every {@link Format} keeps, for each of the roles that it has. */
public final class FormatContract {
  private static final int CUTS = 50;

  private final Format format;

  @FunctionalInterface
  private interface Rule {
    void run() throws IOException;
  }

  private FormatContract(Format format) {
    this.format = format;
  }

  /** The checks of a format. */
  public static List<Check> checks(Format format) {
    FormatContract it = new FormatContract(format);
    List<Check> checks = new ArrayList<>();
    checks.add(check("it declares its role, endings and options", it::declares));
    checks.add(check("it claims no file of another kind", it::claimsNothingElse));
    if (format instanceof NetworkReader reader) {
      checks.add(check("a file of another kind is refused", () -> refusesOthers(reader)));
    }
    if (format instanceof NetworkWriter writer && !writer.needsSource()) {
      checks.add(check("writing leaves the network as it was", () -> leavesNetwork(writer)));
      if (format instanceof NetworkReader reader) {
        checks.add(check("it reads what it wrote", () -> readsBack(writer, reader)));
        checks.add(check("a truncated file does no harm", () -> outlastsCuts(writer, reader)));
      }
    }
    return List.copyOf(checks);
  }

  private static Check check(String name, Rule rule) {
    return new Check(
        name,
        () -> {
          try {
            rule.run();
          } catch (IOException e) {
            throw new AssertionError(e.getMessage(), e);
          }
        });
  }

  private void declares() {
    Expect.that(
        format instanceof NetworkReader
            || format instanceof NetworkWriter
            || format instanceof MeterReader,
        "it is none of NetworkReader, NetworkWriter and MeterReader");
    Expect.that(!format.extensions().isEmpty(), "it names no ending");
    for (String ending : format.extensions()) {
      Expect.that(ending.matches("[^.A-Z][^A-Z]*"), "'" + ending + "' has a capital or a dot");
    }
    List<Option<?>> options = format.options();
    Expect.that(
        options.stream().map(Option::key).distinct().count() == options.size(),
        "two options have one key");
  }

  private void claimsNothingElse() {
    for (Input other : others()) {
      Expect.that(!format.recognizes(other), "it recognizes " + other.name());
    }
  }

  private static void refusesOthers(NetworkReader reader) throws IOException {
    for (Input other : others()) {
      Expect.that(isRefused(reader, other), "it reads a network from " + other.name());
    }
  }

  private static void leavesNetwork(NetworkWriter writer) throws IOException {
    Network network = triangle();
    Expect.that(written(writer, network).length > 0, "it wrote nothing");
    Expect.that(EcoreUtil.equals(network, triangle()), "it changed the network");
  }

  private static void readsBack(NetworkWriter writer, NetworkReader reader) throws IOException {
    Network network = triangle();
    Input input = input("its own file", written(writer, network));
    Expect.that(reader.recognizes(input), "it does not recognize its own file");
    Network read = reader.read(input);
    Expect.that(read.getBuses().size() == network.getBuses().size(), "the buses differ");
    double[] before = reactances(network);
    double[] after = reactances(read);
    Expect.that(before.length == after.length, "the branches differ");
    for (int k = 0; k < before.length; k++) {
      Expect.atMost(1e-6, Math.abs(after[k] / before[k] - 1), "the change of a reactance");
    }
  }

  /** A cut may leave a smaller file that is valid; any other must be an InputException. */
  private static void outlastsCuts(NetworkWriter writer, NetworkReader reader) throws IOException {
    byte[] whole = written(writer, triangle());
    for (int cut = 0; cut < CUTS; cut++) {
      int length = whole.length * cut / CUTS;
      isRefused(reader, input("its first " + length + " bytes", Arrays.copyOf(whole, length)));
    }
  }

  private static boolean isRefused(NetworkReader reader, Input input) throws IOException {
    try {
      reader.read(input);
      return false;
    } catch (InputException e) {
      return true;
    } catch (RuntimeException e) {
      throw new AssertionError("on " + input.name() + " it throws no InputException, but " + e, e);
    }
  }

  private static double[] reactances(Network network) {
    List<Branch> branches = network.getBranches();
    return branches.stream()
        .mapToDouble(branch -> branch instanceof ImpedanceBranch line ? line.getX() : 0)
        .map(x -> x / network.getBaseMva())
        .sorted()
        .toArray();
  }

  private static List<Input> others() {
    byte[] noise = new byte[4096];
    new Random(1).nextBytes(noise);
    return List.of(
        input("an empty file", new byte[0]),
        input("a letter", "Dear operator\n\nThe lights are on.\n".getBytes(UTF_8)),
        input("random bytes", noise));
  }

  private static Input input(String name, byte[] content) {
    return Input.of(name, content, Settings.DEFAULTS, warning -> {});
  }

  private static byte[] written(NetworkWriter writer, Network network) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    writer.write(network, out, loss -> {});
    return out.toByteArray();
  }

  private static Network triangle() {
    Network network = Elements.network("triangle", 100);
    List<Bus> buses = network.getBuses();
    for (int number = 1; number <= 3; number++) {
      Elements.addBus(network, String.valueOf(number), 138);
    }
    for (int k = 0; k < 3; k++) {
      Line line = Elements.addLine(network, "" + (k + 1), buses.get(k), buses.get((k + 1) % 3));
      line.setR(0.01 * (k + 1));
      line.setX(0.04 * (k + 1));
    }
    buses.get(0).setType(BusType.REFERENCE);
    Elements.addGenerator(network, "1", buses.get(0), 50, 20);
    Elements.addLoad(network, "1", buses.get(2), 50, 20);
    return network;
  }
}
