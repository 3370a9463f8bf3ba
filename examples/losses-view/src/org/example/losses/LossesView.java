package org.example.losses;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.RGB;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Table;
import org.eclipse.swt.widgets.TableColumn;
import org.eclipse.swt.widgets.TableItem;
import org.eclipse.ui.part.ViewPart;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.engine.result.BranchResult;
import org.truebus.engine.result.PowerFlowResult;
import org.truebus.engine.result.ScanResult;
import org.truebus.model.Element;
import org.truebus.workbench.OpenNetwork;
import org.truebus.workbench.OpenNetwork.Change;

/** Ranks the branches by their active loss, and marks the first few on the diagram. */
public final class LossesView extends ViewPart {
  private static final int LISTED = 100;
  private static final int MARKED = 3;
  private static final RGB TEAL = new RGB(0, 110, 120);

  private Table table;

  @Override
  public void createPartControl(Composite parent) {
    table = new Table(parent, SWT.MULTI | SWT.FULL_SELECTION);
    table.setHeaderVisible(true);
    for (String heading : List.of("Branch", "Between", "Active loss")) {
      TableColumn column = new TableColumn(table, SWT.LEFT);
      column.setText(heading);
      column.setWidth(160);
    }
    table.addListener(SWT.Selection, event -> OpenNetwork.inFront().ifPresent(this::select));
    OpenNetwork.follow(
        table,
        changes -> {
          if (changes.contains(Change.RESULTS) || changes.contains(Change.NETWORK)) {
            table.removeAll();
            OpenNetwork.inFront().ifPresent(this::rank);
          }
          OpenNetwork.inFront().ifPresent(this::showSelection);
        });
  }

  private void rank(OpenNetwork network) {
    Map<Element, String> marks = new HashMap<>();
    for (BranchResult flow : network.isStale() ? List.<BranchResult>of() : ranking(network)) {
      Element branch = network.find(Subject.BRANCH, flow.id()).orElseThrow();
      String loss = String.format(Locale.ROOT, "%.3f MW", loss(flow));
      TableItem row = new TableItem(table, SWT.NONE);
      row.setText(new String[] {flow.id(), flow.from() + " and " + flow.to(), loss});
      row.setData(branch);
      if (marks.size() < MARKED) {
        marks.put(branch, "loses " + loss);
      }
    }
    network.mark(table, "largest losses", TEAL, marks);
  }

  private static List<BranchResult> ranking(OpenNetwork network) {
    return network
        .estimate()
        .map(ScanResult::branches)
        .or(() -> network.loadFlow().map(PowerFlowResult::branches))
        .orElse(List.of())
        .stream()
        .filter(flow -> !Double.isNaN(loss(flow))) // An unobservable branch has no flows.
        .sorted(Comparator.comparingDouble(LossesView::loss).reversed())
        .limit(LISTED)
        .toList();
  }

  private static double loss(BranchResult flow) {
    return flow.pFrom() + flow.pTo();
  }

  private void select(OpenNetwork network) {
    network.select(Stream.of(table.getSelection()).map(row -> (Element) row.getData()).toList());
  }

  private void showSelection(OpenNetwork network) {
    List<Element> selected = network.selection();
    table.setSelection(
        Stream.of(table.getItems())
            .filter(row -> selected.contains((Element) row.getData()))
            .toArray(TableItem[]::new));
  }

  @Override
  public void setFocus() {
    table.setFocus();
  }
}
