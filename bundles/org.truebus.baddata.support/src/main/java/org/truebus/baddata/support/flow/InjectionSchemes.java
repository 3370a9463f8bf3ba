package org.truebus.baddata.support.flow;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.truebus.baddata.support.Accusation;
import org.truebus.baddata.support.Examination;
import org.truebus.baddata.support.Procedure;
import org.truebus.core.estimation.Problem;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Inquiry;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;

/** What the schemes that check injections against flows have in common. */
public final class InjectionSchemes {
  /** The types of the meters that they name; of these, only injections. */
  public static final Set<MeterType> TYPES = Set.of(MeterType.P, MeterType.Q);

  private static final int MOST_AREAS = 300;

  private InjectionSchemes() {}

  /** The part of a method that is done in one area. */
  @FunctionalInterface
  public interface AreaMethod {
    List<Accusation> accuse(Examination examination, FlowCheck check);
  }

  /** A session that applies a method to the area around each suspect injection. */
  public static BadDataScheme.Session open(String id, Settings settings, AreaMethod method) {
    BadDataScheme.Session session =
        Procedure.correcting(settings, examination -> accuseByArea(examination, method));
    return inquiry -> {
      if (inquiry.problem().topology().flowModel().isDc()) {
        throw new RefusalException(
            "the scheme %s runs an AC load flow, but the estimator %s uses the DC model. Use the estimator wls, or the scheme suspect-correction or largest-residual"
                .formatted(id, inquiry.estimatorId()));
      }
      require(id, inquiry, InjectionSchemes::isInput, "P or Q injection");
      require(id, inquiry, meter -> meter.isFlow() && !meter.type().isAngle(), "flow");
      return session.identify(inquiry);
    };
  }

  /** Whether a meter gives an input of a load flow: an active or reactive injection. */
  public static boolean isInput(Meter meter) {
    return meter.isInjection() && meter.type().isPower();
  }

  /** Readings that are lost in one scan are no reason to refuse a series. */
  private static void require(String id, Inquiry inquiry, Predicate<Meter> needed, String what) {
    Problem problem = inquiry.problem();
    int[] meters =
        IntStream.range(0, problem.meterCount())
            .filter(i -> needed.test(problem.meter(i)))
            .filter(i -> problem.scan().isLost(i) || !problem.isExact(i))
            .toArray();
    String start = "the scheme " + id + " checks injections against flows, but ";
    String remedy = "the scheme suspect-correction or largest-residual";
    if (meters.length == 0) {
      throw new RefusalException(
          start
              + "there is no "
              + what
              + " meter with a sigma above 0. Add some, or use "
              + remedy);
    }
    if (IntStream.of(meters).noneMatch(problem::isInUse)
        && IntStream.of(meters).anyMatch(i -> isIgnored(problem, i))) {
      String fault = "the estimator " + inquiry.estimatorId() + " uses no " + what + " meter";
      throw new RefusalException(start + fault + ". Use the estimator wls, or " + remedy);
    }
  }

  private static boolean isIgnored(Problem problem, int meter) {
    return !problem.observability().isUsable(meter)
        && !problem.scan().isLost(meter)
        && problem.value(meter) >= problem.meter(meter).min()
        && problem.value(meter) <= problem.meter(meter).max()
        && problem.equations().isEnergized(meter)
        && problem.observability().knows(meter);
  }

  /** An area in which something was found is left alone until the next pass. */
  private static List<Accusation> accuseByArea(Examination examination, AreaMethod method) {
    Problem problem = examination.problem();
    IntStream suspects =
        examination
            .checkedMeters()
            .filter(
                i -> isInput(problem.meter(i)) && examination.size(i) > examination.threshold());
    IntStream centres = examination.worstFirst(suspects).map(i -> problem.meter(i).bus());
    List<Accusation> accusations = new ArrayList<>();
    BitSet settled = new BitSet();
    for (int centre : centres.distinct().limit(MOST_AREAS).toArray()) {
      examination.cancellation().check();
      Optional<FlowCheck> check =
          settled.get(centre) ? Optional.empty() : FlowCheck.around(examination, centre);
      if (check.isPresent()) {
        List<Accusation> found =
            method.accuse(examination, check.get()).stream()
                .filter(accusation -> !settled.get(problem.meter(accusation.meter()).bus()))
                .toList();
        if (!found.isEmpty()) {
          accusations.addAll(found);
          check.get().buses().forEach(settled::set);
        }
      }
    }
    return accusations;
  }
}
