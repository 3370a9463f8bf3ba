package org.truebus.workbench.internal.editor;

import java.util.List;
import java.util.stream.Stream;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Link;
import org.truebus.core.plugin.Phrases;
import org.truebus.report.table.Numbers;
import org.truebus.workbench.internal.command.Command;
import org.truebus.workbench.internal.run.Note.Tone;
import org.truebus.workbench.internal.service.Condition;
import org.truebus.workbench.internal.service.Health;
import org.truebus.workbench.internal.session.Live;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.session.Session.Change;
import org.truebus.workbench.internal.widget.Icons;
import org.truebus.workbench.internal.widget.Widgets;

/** The line under the diagram that tells of a service, and pauses and steps through its scans. */
final class LiveBar {
  private final Session session;
  private final Composite bar;
  private final Button pause;
  private final Button back;
  private final Button forward;
  private final Label icon;
  private final Label state;
  private final Link alarms;

  LiveBar(Composite parent, Session session) {
    this.session = session;
    bar = Widgets.stretch(Widgets.grid(parent, 7, 4));
    pause = Widgets.button(bar, "Return to Live", Command.PAUSE::run);
    GridDataFactory.swtDefaults()
        .hint(pause.computeSize(SWT.DEFAULT, SWT.DEFAULT).x, SWT.DEFAULT)
        .applyTo(pause);
    back = Widgets.button(bar, "Step Back", Command.STEP_BACK::run);
    forward = Widgets.button(bar, "Step Forward", Command.STEP_FORWARD::run);
    Widgets.button(bar, "Go to Time…", Command.GO_TO_TIME::run);
    icon = new Label(bar, SWT.NONE);
    state = Widgets.stretch(new Label(bar, SWT.WRAP));
    alarms = Widgets.link(bar, "", Command.ALARMS::run);
    Runnable update = Widgets.coalesced(bar, this::update);
    session.addListener(
        change -> {
          if (change == Change.LIVE) {
            update.run();
          }
        });
    update();
  }

  private void update() {
    Widgets.show(bar, session.live().isPresent());
    session.live().ifPresent(this::show);
  }

  private void show(Live live) {
    Condition condition = live.condition();
    String mode = live.isFollowing() ? "Pause" : "Return to Live";
    if (!mode.equals(pause.getText())) {
      pause.setText(mode);
    }
    back.setEnabled(live.onShow().isPresent());
    forward.setEnabled(live.onShow().isPresent() && !live.isFollowing());
    boolean degraded = condition.health().filter(it -> !it.problems().isEmpty()).isPresent();
    icon.setImage(
        Icons.image(
            condition.outage().isPresent() ? Tone.ERROR : degraded ? Tone.WARNING : Tone.DONE));
    String words =
        live.remark().isEmpty() ? live.endpoint().name() + ": " + words(condition) : live.remark();
    state.setText(Widgets.literal(words));
    long count = live.alarms().unacknowledged();
    alarms.setText("<a>" + (count == 0 ? "Alarms" : Numbers.count(count, "new alarm")) + "</a>");
    Stream.of(icon, state, alarms).forEach(Control::requestLayout);
  }

  private static String words(Condition condition) {
    if (condition.health().isEmpty()) {
      return "trying to reconnect…";
    }
    Health health = condition.health().get();
    List<String> down = health.sourcesDown().stream().map(Health.Source::name).toList();
    if (!down.isEmpty()) {
      return Phrases.named("source", "sources", down, 3) + " down";
    } else if (condition.outage().isPresent()) {
      return "no new results";
    }
    return health.problems().isEmpty()
        ? "a scan every " + Phrases.rounded(health.interval(), 3) + " s"
        : "degraded";
  }
}
