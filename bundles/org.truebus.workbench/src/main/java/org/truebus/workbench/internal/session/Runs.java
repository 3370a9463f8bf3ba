package org.truebus.workbench.internal.session;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.eclipse.jface.dialogs.MessageDialog;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;
import org.truebus.engine.run.EstimateOptions;
import org.truebus.engine.run.Pipeline;
import org.truebus.model.Element;
import org.truebus.workbench.internal.job.Activity;
import org.truebus.workbench.internal.run.Computations;
import org.truebus.workbench.internal.run.Method;
import org.truebus.workbench.internal.run.Note;
import org.truebus.workbench.internal.run.Outcome;
import org.truebus.workbench.internal.run.Remedy;
import org.truebus.workbench.internal.run.Series;
import org.truebus.workbench.internal.run.Snapshot;
import org.truebus.workbench.internal.widget.Messages;

/** Starts the engine on a session. */
public final class Runs {
  private Runs() {}

  public static void estimate(Session session) {
    start(
        session,
        "Estimate",
        computations -> {
          Pipeline.Builder pipeline = session.method().pipeline(computations.snapshot().grid());
          boolean zeroInjection = session.method().isOn(EstimateOptions.ZERO_INJECTION);
          Optional<Series> series = session.series();
          return progress ->
              series.isPresent()
                  ? computations.estimate(pipeline, series.get(), progress)
                  : computations.estimate(pipeline, zeroInjection, progress);
        });
  }

  public static void check(Session session) {
    boolean zeroInjection = session.method().isOn(EstimateOptions.ZERO_INJECTION);
    start(session, "Meter check", computations -> progress -> computations.check(zeroInjection));
  }

  public static void loadFlow(Session session) {
    boolean reactiveLimits = session.method().isOn(Method.REACTIVE_LIMITS);
    start(session, "Load flow", computations -> progress -> computations.loadFlow(reactiveLimits));
  }

  /** Compares the run on show with the one before it, or ends a comparison. */
  public static void toggleComparison(Session session) {
    session.compareWith(
        session
            .outcome()
            .filter(shown -> session.comparison().isEmpty())
            .flatMap(session.runs()::before));
    Views.bringToTop(Views.RUNS);
  }

  /** Tells what was found at an element, and offers to put it right. */
  public static void explain(Session session, Element element) {
    List<Note> notes =
        session.frame().stream()
            .flatMap(frame -> frame.findings().stream())
            .filter(note -> note.elements().indexOf(element) == 0)
            .toList();
    String message = notes.stream().map(Note::message).collect(Collectors.joining("\n\n"));
    Optional<Remedy> remedy = notes.stream().flatMap(note -> note.remedy().stream()).findFirst();
    if (remedy.isEmpty()) {
      Messages.ask(MessageDialog.INFORMATION, "Finding", message, "OK");
    } else if (Messages.ask(
            MessageDialog.QUESTION,
            "Finding",
            message + "\n\nCorrection: " + remedy.get().words() + ".",
            "&Apply Correction",
            "Cancel")
        == 0) {
      remedy.get().applyTo(session.document());
    }
  }

  public static void addSuggested(Session session) {
    session
        .diagram()
        .add("Add Suggested Meters", List.copyOf(EcoreUtil.copyAll(session.suggestions())));
  }

  /** The network as it stands; empty if it has errors, of which the user is then told. */
  public static Optional<Snapshot> snapshot(Session session, String purpose) {
    try {
      return Optional.of(new Snapshot(session.document()));
    } catch (RefusalException e) {
      Views.bringToTop(Views.PROBLEMS);
      Messages.failure(purpose + " cannot start", e);
      return Optional.empty();
    }
  }

  private static void start(
      Session session, String title, Function<Computations, Activity.Task<Outcome>> setUp) {
    String studyCase =
        session
            .cases()
            .active()
            .filter(active -> session.cases().all().size() > 1)
            .map(active -> ", " + active.getId())
            .orElse("");
    try {
      snapshot(session, title)
          .map(Computations::new)
          .map(setUp)
          .ifPresent(
              task ->
                  session
                      .activity()
                      .start(
                          title,
                          task,
                          outcome -> {
                            session.runs().keep(outcome.title() + studyCase, outcome);
                            session.show(Optional.of(outcome));
                            Views.showResults(session);
                          }));
    } catch (RefusalException | PluginException e) {
      Messages.failure(title + " cannot start", e);
    }
  }
}
