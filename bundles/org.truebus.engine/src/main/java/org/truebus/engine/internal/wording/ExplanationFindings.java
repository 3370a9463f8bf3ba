package org.truebus.engine.internal.wording;

import static org.truebus.core.plugin.Phrases.rounded;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.truebus.core.diagnosis.Hypothesis;
import org.truebus.core.diagnosis.Names;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Finding;
import org.truebus.core.plugin.Finding.Kind;
import org.truebus.core.plugin.Finding.Subject;
import org.truebus.engine.internal.explain.EstimatedTap;
import org.truebus.engine.internal.explain.Explanation;
import org.truebus.engine.internal.explain.Rival;
import org.truebus.engine.internal.prepare.Prepared;
import org.truebus.engine.internal.solve.Tolerance;

/** Says what the search adopted and what came close, each element once. */
final class ExplanationFindings {
  /** With a rival this close, the choice between them was a toss-up. */
  private static final double TOSS_UP = 2;

  private static final String NOT_TAKEN = " This result does not take it so.";

  private ExplanationFindings() {}

  static List<Finding> of(Explanation explanation, Prepared prepared) {
    List<Finding> findings = new ArrayList<>();
    Set<String> named =
        explanation.adopted().values().stream()
            .map(ExplanationFindings::place)
            .collect(Collectors.toCollection(HashSet::new));
    List<Rival> rivals =
        explanation.rivals().stream().filter(rival -> named.add(place(rival.statement()))).toList();
    explanation
        .adopted()
        .forEach(
            (hypothesis, statement) -> {
              boolean isTossUp =
                  rivals.stream()
                      .anyMatch(
                          rival ->
                              rival.of().equals(Optional.of(hypothesis))
                                  && rival.behind() < TOSS_UP);
              findings.add(
                  reworded(
                      withStatusPoint(statement, prepared),
                      isTossUp ? Kind.AMBIGUOUS : statement.kind(),
                      "",
                      outcome(hypothesis, statement)));
              List<String> meters =
                  prepared
                      .given()
                      .meterIds(
                          explanation.rivalMeters().getOrDefault(hypothesis, new BitSet()).stream()
                              .boxed()
                              .toList());
              if (!meters.isEmpty()) {
                findings.add(rivalMeters(statement, meters));
              }
            });
    findings.sort(Comparator.comparing(Finding::kind).thenComparing(ExplanationFindings::place));
    rivals.forEach(
        rival ->
            findings.add(
                reworded(
                    rival.statement(),
                    Kind.AMBIGUOUS,
                    "Another explanation fits nearly as well. ",
                    NOT_TAKEN)));
    explanation
        .suspicions()
        .forEach(
            each ->
                findings.add(
                    reworded(
                        each, each.kind(), "", each.kind() == Kind.PLAUSIBILITY ? "" : NOT_TAKEN)));
    if (explanation.isCutShort()) {
      findings.add(
          Finding.general(
              Kind.AMBIGUOUS,
              "The search for errors of the model was cut short: there is trouble in so many places that only the worst were examined. Elsewhere, a wrong status or tap would be put down to bad meters."));
    }
    return findings;
  }

  private static String place(Finding finding) {
    return finding.subject() + " " + finding.element();
  }

  private static String outcome(Hypothesis hypothesis, Finding statement) {
    if (hypothesis instanceof EstimatedTap || statement.subject() == Subject.NETWORK) {
      return "";
    }
    if (!hypothesis.corrects()) {
      return " This result keeps to what was given, so meters nearby may look bad.";
    }
    return switch (statement.kind()) {
      case PARAMETER -> " This result uses it; the network file is unchanged.";
      case TOPOLOGY -> " This result takes it so; the network file is unchanged.";
      default -> " This result allows for it.";
    };
  }

  private static Finding withStatusPoint(Finding statement, Prepared prepared) {
    if (statement.kind() != Kind.TOPOLOGY || statement.subject() != Subject.BRANCH) {
      return statement;
    }
    Grid grid = prepared.recorded();
    return IntStream.range(0, grid.branchCount())
        .filter(k -> grid.branch(k).id().equals(statement.element()))
        .boxed()
        .findFirst()
        .flatMap(prepared.statusPoint()::apply)
        .map(
            point ->
                reworded(statement, statement.kind(), "", " Check status point " + point + ".")
                    .withMeters(
                        Stream.concat(statement.meters().stream(), Stream.of(point)).toList()))
        .orElse(statement);
  }

  private static Finding rivalMeters(Finding statement, List<String> meters) {
    String message =
        "The finding on %2$s %3$s rests on %1$s alone. If the model is right after all, the %4$s bad."
            .formatted(
                Names.meters(meters),
                statement.subject().name().toLowerCase(Locale.ROOT),
                statement.element(),
                meters.size() == 1 ? "meter is" : "meters are");
    return Finding.of(Kind.AMBIGUOUS, Subject.METER, meters.get(0), message).withMeters(meters);
  }

  private static Finding reworded(Finding finding, Kind kind, String before, String after) {
    return new Finding(
        kind,
        finding.subject(),
        finding.element(),
        before + finding.message() + after,
        finding.value(),
        finding.meters());
  }

  /** Says what was allowed for. */
  static Optional<Finding> tolerance(Tolerance tolerance) {
    if (tolerance.modelError() > 0) {
      String message =
          "The impedances are taken to be typically %s%% off%s. The estimate, its sigmas and the tests allow for that."
              .formatted(
                  rounded(100 * tolerance.modelError(), 2),
                  tolerance.noise() < 1.05
                      ? ""
                      : ", and the readings to be "
                          + rounded(tolerance.noise(), 2)
                          + " times as noisy as their sigmas say");
      return Optional.of(
          Finding.general(Kind.PLAUSIBILITY, message).withValue(100 * tolerance.modelError()));
    }
    String message =
        "Throughout the network the readings disagree about %s times as much as their sigmas allow. The threshold for bad meters and the sigmas of the state were raised to match.";
    return Optional.of(tolerance.noise())
        .filter(noise -> noise >= 1.05)
        .map(
            noise ->
                Finding.general(Kind.PLAUSIBILITY, message.formatted(rounded(noise, 2)))
                    .withValue(noise));
  }
}
