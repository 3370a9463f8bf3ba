package org.truebus.workbench.internal.view;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.custom.SashForm;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Table;
import org.truebus.workbench.internal.run.Frame;
import org.truebus.workbench.internal.run.KeptRuns;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Session.Change;
import org.truebus.workbench.internal.session.Sessions;
import org.truebus.workbench.internal.table.Cells;
import org.truebus.workbench.internal.table.TableSwitch;
import org.truebus.workbench.internal.widget.Actions;
import org.truebus.workbench.internal.widget.Messages;
import org.truebus.workbench.internal.widget.Widgets;

/** The runs that are kept, and the comparison of the one on show with another. */
public final class RunsView extends SessionView {
  private Table list;
  private Combo base;
  private TableSwitch tables;
  private List<KeptRuns.Run> runs = List.of();

  @Override
  void create(Composite parent) {
    SashForm halves = Widgets.fill(new SashForm(parent, SWT.HORIZONTAL));
    Composite left = Widgets.grid(halves, 2, 3);
    list = Widgets.fill(new Table(left, SWT.SINGLE | SWT.FULL_SELECTION | SWT.BORDER));
    ((GridData) list.getLayoutData()).horizontalSpan = 2;
    list.setToolTipText("A click shows a run, and a double click renames it.");
    list.addListener(SWT.Selection, event -> withChosen(RunsView::show));
    list.addListener(SWT.DefaultSelection, event -> withChosen(RunsView::rename));
    list.setMenu(
        Actions.changingMenu(
                "",
                menu -> {
                  if (list.getSelectionCount() > 0) {
                    menu.add(Actions.of("Re&name…", () -> withChosen(RunsView::rename)));
                    menu.add(Actions.of("&Forget", () -> withChosen(RunsView::forget)));
                  }
                })
            .createContextMenu(list));
    Widgets.label(left, "Base");
    base = Widgets.combo(left, List.of());
    base.setToolTipText("The run with which the one on show is compared");
    base.addListener(
        SWT.Selection,
        event ->
            Sessions.active()
                .ifPresent(session -> session.compareWith(at(base.getSelectionIndex() - 1))));
    tables = new TableSwitch(Widgets.flush(halves, 1));
    halves.setWeights(1, 3);
  }

  private Optional<KeptRuns.Run> at(int index) {
    return index < 0 ? Optional.empty() : Optional.of(runs.get(index));
  }

  private void withChosen(BiConsumer<Session, KeptRuns.Run> action) {
    Sessions.active()
        .ifPresent(
            session -> at(list.getSelectionIndex()).ifPresent(run -> action.accept(session, run)));
  }

  private static void show(Session session, KeptRuns.Run run) {
    session.show(Optional.of(run.outcome()));
  }

  private static void rename(Session session, KeptRuns.Run run) {
    Messages.askName(
            "Rename Run",
            run.name(),
            name ->
                session.runs().all().stream().noneMatch(it -> it != run && it.name().equals(name)))
        .ifPresent(run::rename);
    session.showScan(session.scan());
  }

  private static void forget(Session session, KeptRuns.Run run) {
    session.runs().forget(run);
    session.show(session.outcome().filter(shown -> shown != run.outcome()));
  }

  @Override
  void refresh(Optional<Session> session, Set<Change> changes) {
    if (changes.contains(Change.RESULTS)) {
      runs = session.map(open -> open.runs().all()).orElse(List.of());
      list.setItemCount(runs.size());
      String[] bases =
          Stream.concat(Stream.of("None"), runs.stream().map(KeptRuns.Run::name))
              .toArray(String[]::new);
      // A live result must not close the list while the user chooses from it.
      if (!Arrays.equals(bases, base.getItems())) {
        base.setItems(bases);
      }
      for (int i = 0; i < runs.size(); i++) {
        list.getItem(i).setText(runs.get(i).name());
      }
      list.setSelection(
          session
              .flatMap(open -> open.outcome().flatMap(open.runs()::of))
              .map(runs::indexOf)
              .orElse(-1));
      base.select(1 + session.flatMap(open -> open.runs().base()).map(runs::indexOf).orElse(-1));
      Map<String, Cells> content = new LinkedHashMap<>();
      session
          .flatMap(Session::comparison)
          .ifPresent(it -> it.tables().forEach(table -> content.put(table.title(), cells(table))));
      tables.show(
          content,
          content.isEmpty()
              ? "To compare, click one run and choose another as the base."
              : "None.");
    } else if (changes.contains(Change.SELECTION)) {
      tables.follow();
    }
  }

  private static <R> Cells cells(Frame.Linked<R> linked) {
    return Cells.of(linked.table(), linked.elements());
  }
}
