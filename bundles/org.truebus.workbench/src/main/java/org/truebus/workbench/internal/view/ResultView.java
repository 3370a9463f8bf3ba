package org.truebus.workbench.internal.view;

import java.util.Optional;
import org.truebus.workbench.internal.session.Session;

/** A view of results, which says so when they are stale. */
abstract class ResultView extends SessionView {
  static final String NO_RESULTS = "No results yet. Choose Run > Estimate, or press F5.";

  private String title;

  @Override
  final void retitle(Optional<Session> session) {
    title = title == null ? getPartName() : title;
    boolean stale = session.filter(open -> open.isStale() || open.isOutdated()).isPresent();
    setPartName(stale ? title + " (stale)" : title);
  }
}
