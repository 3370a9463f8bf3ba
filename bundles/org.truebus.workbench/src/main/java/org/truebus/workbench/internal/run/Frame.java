package org.truebus.workbench.internal.run;

import java.util.List;
import java.util.function.Function;
import org.truebus.diagram.internal.paint.Overlay;
import org.truebus.engine.result.BusResult;
import org.truebus.model.Element;
import org.truebus.report.table.Table;

/** What the workbench shows of one scan, one check or one load flow. */
public record Frame(
    Note.Tone tone,
    String headline,
    Overlay overlay,
    List<Linked<?>> tables,
    List<Note> findings,
    List<BusResult> buses) {

  /** A table of results whose rows lead to elements. */
  public record Linked<R>(String title, Table<R> table, Function<R, List<Element>> elements) {}
}
