package org.truebus.contingency.internal;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.truebus.contingency.Contingency;
import org.truebus.contingency.Limit;
import org.truebus.contingency.Outage;
import org.truebus.contingency.Rules;
import org.truebus.contingency.Security;
import org.truebus.contingency.Snapshot;
import org.truebus.core.plugin.Cancellation;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.result.ScanResult;
import org.truebus.report.table.JsonLines;

/**
 * The study as a service runs it beside its estimates: on a result that is at hand, on the calling
 * thread alone, and with only what each outage adds to the base case. The standing violations,
 * repeated for each, would fill the heap.
 */
public final class LiveCheck {
  /** The options of the study that apply here. */
  public static final List<Option<?>> OPTIONS =
      List.of(ContingencyStudy.OUTAGES, ContingencyStudy.SHARING, ContingencyStudy.REACTIVE_LIMITS);

  private final Checked checked;

  /**
   * Solves the outages.
   *
   * @throws org.truebus.core.plugin.RefusalException if the result has no solved case
   */
  public LiveCheck(
      ScanResult result, Settings settings, List<Outage> listed, Cancellation cancellation) {
    Rules rules = ContingencyStudy.rules(settings);
    Security security = Security.of(Snapshot.of(result), rules);
    Set<Limit> inDoubt = new HashSet<>();
    security.possible().forEach(each -> inDoubt.add(each.limit()));
    security.violations().forEach(each -> inDoubt.add(each.limit()));
    List<Contingency> results = new ArrayList<>();
    for (Outage outage : ContingencyStudy.outages(settings, listed, security.grid())) {
      cancellation.check();
      Contingency whole = security.check(outage);
      results.add(
          Checked.brief(
              whole,
              whole.possible().stream().filter(it -> !inDoubt.contains(it.limit())).toList()));
    }
    checked = Checked.of("", security, results);
  }

  public int outages() {
    return checked.outages();
  }

  public long insecure() {
    return checked.insecure();
  }

  /** Writes the fields of the base case and of its outages, as the study does. */
  public void write(JsonLines out) throws IOException {
    Report.write(checked, new DataTables(true), out);
  }
}
