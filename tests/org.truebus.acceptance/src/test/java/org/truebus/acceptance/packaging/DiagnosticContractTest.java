package org.truebus.acceptance.packaging;

import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.truebus.engine.Plugins;
import org.truebus.testkit.DiagnosticContract;

/** Our own diagnostics keep the rules that an outsider's must. */
class DiagnosticContractTest {
  @TestFactory
  Stream<DynamicTest> everyDiagnosticKeepsTheContract() {
    return Plugins.installed().diagnostics().stream()
        .flatMap(
            plugin ->
                DiagnosticContract.checks(plugin.create()).stream()
                    .map(check -> dynamicTest(plugin.id() + ": " + check.name(), check::run)));
  }
}
