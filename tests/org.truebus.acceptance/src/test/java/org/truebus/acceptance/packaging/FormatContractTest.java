package org.truebus.acceptance.packaging;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.truebus.engine.Plugin;
import org.truebus.engine.Plugins;
import org.truebus.io.Format;
import org.truebus.io.Input;
import org.truebus.io.NetworkReader;
import org.truebus.model.Network;
import org.truebus.testkit.Check;
import org.truebus.testkit.FormatContract;

class FormatContractTest {
  /** Claims every file, and then trips over it. */
  private static final class Careless implements NetworkReader {
    @Override
    public boolean recognizes(Input input) {
      return true;
    }

    @Override
    public List<String> extensions() {
      return List.of(".TXT");
    }

    @Override
    public Network parse(Input input) {
      throw new IndexOutOfBoundsException();
    }
  }

  private static Stream<DynamicTest> tests(Plugin<Format> plugin) {
    return FormatContract.checks(plugin.create()).stream()
        .map(check -> dynamicTest(plugin.id() + ": " + check.name(), check::run));
  }

  @TestFactory
  Stream<DynamicTest> everyFormatKeepsTheContract() {
    return Plugins.installed().formats().stream().flatMap(FormatContractTest::tests);
  }

  @Test
  void carelessFormatBreaksEveryRule() {
    for (Check check : FormatContract.checks(new Careless())) {
      assertThatThrownBy(check::run, check.name()).isInstanceOf(AssertionError.class);
    }
  }
}
