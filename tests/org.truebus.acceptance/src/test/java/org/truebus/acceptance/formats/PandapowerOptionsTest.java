package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.truebus.engine.result.BusResult;
import org.truebus.model.BankBlock;
import org.truebus.model.TapStep;
import org.truebus.model.Transformer;

/** pandapower's saved options and characteristics, against its own load flow. */
class PandapowerOptionsTest {
  private static final String NO_OPTIONS = "\"user_pf_options\": {}";

  @TempDir Path folder;

  private static String sample(String name, String options) throws IOException {
    return Files.readString(Imported.sample("pandapower-" + name + ".json"))
        .replace(NO_OPTIONS, NO_OPTIONS.replace("{}", options));
  }

  static Stream<String> answers() throws IOException {
    return Files.readAllLines(Imported.sample("pandapower-answers.txt")).stream().skip(1);
  }

  @ParameterizedTest
  @MethodSource("answers")
  void theLoadFlowIsPandapowers(String answer) throws IOException {
    String[] cells = answer.split("\\|");
    String text = sample(cells[0], cells[1]);
    if (!cells[2].isEmpty()) {
      text = text.replace("1.5,1.0,", "1.5," + cells[2] + ",");
    }
    List<BusResult> buses = Imported.of(folder, text).loadFlow(false).buses();
    double[] expected = Arrays.stream(cells).skip(3).mapToDouble(Double::parseDouble).toArray();
    assertThat(
            new double[] {
              buses.get(3).vm(), buses.get(3).va(), buses.get(5).vm(), buses.get(5).va()
            })
        .containsExactly(expected, within(2e-7));
  }

  @Test
  void tablesGiveTheOtherStepsToo() throws IOException {
    Imported imported = Imported.of(folder, sample("tables", "{}"));
    assertThat(((Transformer) imported.branch("trafo0")).getTapTable().get(0).getRatio())
        .isCloseTo(1 / 0.968, within(1e-12));
    assertThat(((Transformer) imported.branch("trafo3w0mv")).getTapTable())
        .extracting(TapStep::getPosition)
        .containsExactly(-1, 0, 1);
    assertThat(
            imported.network().getShunts().get(0).getBlocks().stream()
                .mapToDouble(BankBlock::getB)
                .toArray())
        .containsExactly(new double[] {0.4, 1.2, 2.0}, within(1e-12));
    assertThat(imported.warnings()).isEmpty();
  }

  @Test
  void optionsThatAreNotFollowedOrMakeNoSenseAreNamed() throws IOException {
    String wrapped =
        "{\"distributed_slack\": {\"_class\": \"bool_\", \"_object\": \"true\"}, \"tdpf\": false}";
    assertThat(Imported.of(folder, sample("tables", wrapped)).warnings())
        .singleElement()
        .asString()
        .endsWith("not followed: distributed_slack");
    assertThat(Imported.errors(folder, sample("tables", "{\"trafo_model\": \"x\"}")))
        .containsExactly("1: user_pf_options: trafo_model cannot be 'x'");
  }
}
