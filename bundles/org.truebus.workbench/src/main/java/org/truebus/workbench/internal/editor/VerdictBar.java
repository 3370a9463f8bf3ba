package org.truebus.workbench.internal.editor;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.jface.layout.GridDataFactory;
import org.eclipse.swt.SWT;
import org.eclipse.swt.layout.GridData;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Control;
import org.eclipse.swt.widgets.Label;
import org.eclipse.swt.widgets.Link;
import org.truebus.diagram.internal.paint.Colours;
import org.truebus.model.Network;
import org.truebus.model.validation.Violation;
import org.truebus.report.table.Numbers;
import org.truebus.workbench.internal.command.Command;
import org.truebus.workbench.internal.job.JobProgress;
import org.truebus.workbench.internal.page.Editors;
import org.truebus.workbench.internal.run.Frame;
import org.truebus.workbench.internal.run.Note.Tone;
import org.truebus.workbench.internal.run.Outcome;
import org.truebus.workbench.internal.service.Health;
import org.truebus.workbench.internal.service.Times;
import org.truebus.workbench.internal.session.Live;
import org.truebus.workbench.internal.session.Session;
import org.truebus.workbench.internal.widget.Icons;
import org.truebus.workbench.internal.widget.Widgets;

/** The line above the diagram: what is running, how the last run ended, or what to do next. */
public final class VerdictBar {
  private final Session session;
  private final Composite bar;
  private final Label icon;
  private final Label text;
  private final Link link;
  private final JobProgress progress;
  private Command offered = Command.ESTIMATE;
  private int barWidth;

  VerdictBar(Composite parent, Session session) {
    this.session = session;
    bar = Widgets.stretch(Widgets.grid(parent, 4, 5));
    bar.setBackgroundMode(SWT.INHERIT_FORCE);
    icon = new Label(bar, SWT.NONE);
    text = new Label(bar, SWT.WRAP);
    GridDataFactory.fillDefaults()
        .align(SWT.FILL, SWT.CENTER)
        .grab(true, false)
        .hint(40, SWT.DEFAULT)
        .applyTo(text);
    progress = new JobProgress(bar, session.activity());
    link = Widgets.link(bar, "", () -> offered.run());
    Runnable update = Widgets.coalesced(bar, this::update);
    session.addListener(change -> update.run());
    update();
  }

  private void update() {
    Optional<String> running = session.activity().title();
    long errors = session.document().violations().stream().filter(Violation::isError).count();
    progress.update();
    if (running.isPresent()) {
      show(Tone.INFO, running.get() + " is running…");
      offer("Stop", Command.STOP);
    } else if (errors > 0 && !session.network().getBuses().isEmpty()) {
      show(
          Tone.ERROR,
          "The network has "
              + Numbers.count(errors, "error")
              + " to correct before it can be computed."
              + (session.isStale() ? " The results are stale." : ""));
      offer("Show problems", Command.PROBLEMS);
    } else if (session
        .live()
        .filter(it -> it.isFollowing() || it.onShow().isPresent())
        .isPresent()) {
      showLive(session.live().get());
    } else if (session.frame().isPresent()) {
      showResult(session.frame().get());
    } else {
      showNextStep(session.network());
    }
    keepHeight();
    Stream.of(icon, text, link).forEach(Control::requestLayout);
  }

  /** While results keep coming the bar does not shrink, so that the diagram stays in its place. */
  private void keepHeight() {
    GridData place = (GridData) text.getLayoutData();
    int width = text.getSize().x;
    boolean live = session.live().isPresent() && width > 0;
    int least = bar.getSize().x == barWidth ? place.heightHint : 0;
    barWidth = bar.getSize().x;
    place.heightHint = live ? Math.max(least, text.computeSize(width, SWT.DEFAULT).y) : SWT.DEFAULT;
  }

  /** Only a present state, of a service that is well, can be green. */
  private void showLive(Live live) {
    Optional<String> time =
        live.onShow().map(scan -> Times.readable(scan.result().scan().time()) + " UTC");
    Optional<String> outage = live.condition().outage();
    List<String> problems = live.condition().health().map(Health::problems).orElse(List.of());
    offer("Show findings", Command.FINDINGS);
    if (session.isStale()) {
      show(
          Tone.WARNING,
          "You have edited this copy of the network, so the service's results no longer fit it. Nothing is sent to the service.");
      offer("Undo", Command.UNDO);
    } else if (!live.isFollowing()) {
      Frame frame = session.frame().orElseThrow();
      show(
          frame.tone() == Tone.DONE ? Tone.INFO : frame.tone(),
          "Paused at " + time.orElseThrow() + ". " + frame.headline());
      offer("Return to live", Command.PAUSE);
    } else if (outage.isPresent()) {
      show(
          Tone.ERROR,
          "Not live. "
              + outage.get()
              + time.map(at -> " These results are from " + at + ".").orElse(""));
      offer("Connect again", Command.CONNECT);
    } else {
      Tone tone = session.frame().map(Frame::tone).orElse(Tone.INFO);
      String verdict =
          time.map(at -> "Live, " + at + ". " + session.frame().orElseThrow().headline())
              .orElse("Connected. The service has no result yet.");
      show(
          problems.isEmpty() || tone == Tone.ERROR ? tone : Tone.WARNING,
          problems.isEmpty()
              ? verdict
              : verdict + " The service is degraded: " + String.join("; ", problems) + ".");
    }
  }

  private void showResult(Frame frame) {
    int suggested = session.suggestions().size();
    if (session.isStale()) {
      Outcome outcome = session.outcome().orElseThrow();
      show(
          Tone.WARNING, "The results are stale: the network has changed since they were computed.");
      offer(
          "Run again",
          outcome.loadFlow().isPresent()
              ? Command.LOAD_FLOW
              : outcome.scans().isEmpty() ? Command.CHECK : Command.ESTIMATE);
    } else {
      show(frame.tone(), frame.headline());
      if (frame.tone() == Tone.DONE || frame.findings().isEmpty()) {
        offer("Clear", Command.CLEAR_RESULTS);
      } else {
        offer("Show findings", Command.FINDINGS);
      }
    }
    if (suggested > 0) {
      offer("Add " + Numbers.count(suggested, "suggested meter"), Command.ADD_SUGGESTED);
    }
  }

  private void showNextStep(Network network) {
    String size =
        Numbers.count(network.getBuses().size(), "bus")
            + ", "
            + Numbers.count(network.getBranches().size(), "branch")
            + ", "
            + Numbers.count(network.getMeters().size(), "meter")
            + ".";
    if (network.getBuses().isEmpty()) {
      show(
          Tone.INFO,
          "Draw a network with the palette, or paste rows from a spreadsheet into the tables.");
      offer("Mouse and keys", Command.KEYS);
    } else if (network.getMeters().isEmpty() && session.series().isEmpty()) {
      show(
          Tone.INFO,
          size
              + " An estimate needs meters: place or import them"
              + (Editors.hasStudies() ? ", or simulate them with F8." : "."));
      offer("Import meters", Command.IMPORT_METERS);
    } else {
      show(
          Tone.INFO,
          size
              + session
                  .series()
                  .map(series -> " Readings come from " + series.file().getFileName() + ".")
                  .orElse(""));
      offer("Estimate (F5)", Command.ESTIMATE);
    }
  }

  private void show(Tone tone, String message) {
    icon.setImage(Icons.image(tone));
    text.setText(Widgets.literal(message));
    bar.setBackground(
        Widgets.colour(
            switch (tone) {
              case DONE -> 0xE6F4EA;
              case INFO -> 0xEAF1FB;
              case WARNING -> Colours.UNSEEN_FILL;
              case ERROR -> 0xFCE8E6;
            }));
  }

  private void offer(String words, Command command) {
    link.setText("<a>" + words + "</a>");
    offered = command;
  }
}
