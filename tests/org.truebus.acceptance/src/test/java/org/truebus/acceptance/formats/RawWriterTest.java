package org.truebus.acceptance.formats;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.BusResult;
import org.truebus.engine.result.PowerFlowResult;
import org.truebus.engine.result.Status;
import org.truebus.engine.run.PowerFlow;
import org.truebus.model.Branch;
import org.truebus.model.Element;
import org.truebus.model.Transformer;
import org.truebus.model.support.Elements;
import org.truebus.model.support.TapRange;

/** RAW that is written and read again. */
class RawWriterTest {
  @TempDir Path folder;

  private final List<String> losses = new ArrayList<>();

  private Imported through(String format, Imported original) throws IOException {
    Path file = folder.resolve("saved.raw");
    losses.clear();
    new TrueBus().withWarnings(losses::add).write(original.network(), file, format);
    return Imported.of(file);
  }

  private static List<String> ids(List<? extends Element> elements) {
    return elements.stream().map(Element::getId).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"psse", "psse35"})
  void everyPublicFileKeepsItsLoadFlow(String format) throws IOException {
    for (Path file : Imported.publicFiles("powsybl-core/psse", "(?i).*rawx?")) {
      Imported original = Imported.of(file);
      PowerFlowResult expected = PowerFlow.run(original.grid(), false);
      Imported again = through(format, original);
      if (expected.status() == Status.SOLVED) {
        Map<String, BusResult> found =
            again.loadFlow(false).buses().stream()
                .collect(Collectors.toMap(BusResult::id, bus -> bus));
        List<BusResult> kept =
            expected.buses().stream()
                .filter(bus -> bus.id().matches("\\d+") && bus.vm() > 0)
                .toList();
        Imported.assertSameState(
            kept.stream().map(bus -> found.get(bus.id())).toList(), kept, 1e-5, 1e-3);
      }
    }
  }

  @Test
  void idsStepsSectionsAndThreeWindingsComeBack() throws IOException {
    Imported original = Imported.of(Imported.sample("everything.raw"));
    Imported again = through("psse35", original);
    assertThat(ids(again.network().getBranches()))
        .containsExactlyInAnyOrderElementsOf(
            ids(original.network().getBranches()).stream()
                .filter(id -> !id.startsWith("s"))
                .toList());
    assertThat(ids(again.network().getShunts())).isEqualTo(ids(original.network().getShunts()));
    assertThat(ids(again.network().getThreeWindingTransformers()))
        .isNotEmpty()
        .isEqualTo(ids(original.network().getThreeWindingTransformers()));
    assertThat(again.grid().shunts()).isEqualTo(original.grid().shunts());
    for (Branch branch : original.network().getBranches()) {
      if (branch instanceof Transformer was && was.getTapTable().isEmpty()) {
        Transformer is = (Transformer) again.branch(was.getId());
        assertThat(TapRange.of(is)).isEqualTo(TapRange.of(was));
        assertThat(is.getTapPosition()).isEqualTo(was.getTapPosition());
      }
    }
  }

  @Test
  void awkwardNamesAndParallelBranchesStillMakeAValidFile() throws IOException {
    Imported original = Imported.of(Imported.sample("version1.truebus"));
    original.network().setName("@!\n0 / Q");
    original.network().getBuses().get(0).setName("O'Hare, \"north\" / 2\nand more");
    Branch first = original.network().getBranches().get(0);
    for (int k = 0; k < 120; k++) {
      Elements.addLine(original.network(), "extra" + k, first.getTo(), first.getFrom()).setX(50);
    }
    Imported again = through("psse", original);
    assertThat(again.network().getBuses().get(0).getName()).isEqualTo("O`Hare, `nor");
    assertThat(ids(again.network().getBranches()))
        .hasSameSizeAs(original.network().getBranches())
        .noneMatch(id -> id.contains("#"));
    assertThat(String.join("\n", losses))
        .contains("holds no meters", "bus A is 1", "shortened", "switch S", "costs");
  }
}
