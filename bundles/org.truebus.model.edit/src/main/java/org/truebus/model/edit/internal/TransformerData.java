package org.truebus.model.edit.internal;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.truebus.io.importer.Windings;
import org.truebus.model.Bus;
import org.truebus.model.Element;
import org.truebus.model.Network;
import org.truebus.model.NetworkFactory;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.TapStep;
import org.truebus.model.ThreeWindingTransformer;
import org.truebus.model.Transformer;
import org.truebus.model.TransformerNameplate;
import org.truebus.model.Winding;
import org.truebus.model.support.TapRange;

/**
 * A transformer as one piece of equipment: a branch of two windings, or three legs around a star
 * point. Turns its nameplate into per unit, and back.
 *
 * @param holder the element that has the nameplate
 */
public record TransformerData(Element holder, List<Transformer> legs) {
  private static final Pattern GROUP =
      Pattern.compile("(?i)(?:[YZ]N?|D|A)((?:[ ,]*(?:[yz]n?|d|a)(?:1[01]|0?\\d)?){1,2})");
  private static final Pattern CLOCK = Pattern.compile("(?i)(?:[yz]n?|d|a)(\\d*)");

  /** The transformer that an element is, or is a leg or the star point of. */
  public static Optional<TransformerData> of(EObject part) {
    boolean possible = part instanceof Transformer || part instanceof Bus bus && bus.isStarPoint();
    if (possible && part.eContainer() instanceof Network network) {
      for (ThreeWindingTransformer group : network.getThreeWindingTransformers()) {
        Transformer first = group.getFirst();
        boolean leg = part == first || part == group.getSecond() || part == group.getThird();
        boolean end = first != null && (part == first.getFrom() || part == first.getTo());
        if ((leg || end) && star(group).filter(star -> leg || star == part).isPresent()) {
          return Optional.of(
              new TransformerData(
                  group, List.of(group.getFirst(), group.getSecond(), group.getThird())));
        }
      }
    }
    return part instanceof Transformer single
        ? Optional.of(new TransformerData(single, List.of(single)))
        : Optional.empty();
  }

  /** The inner node at which the three legs meet; empty if they meet at none. */
  public static Optional<Bus> star(ThreeWindingTransformer group) {
    List<Element> three = Parts.supports(group);
    return three.size() < 3
        ? Optional.empty()
        : Stream.of(group.getFirst().getFrom(), group.getFirst().getTo())
            .filter(
                bus ->
                    bus != null
                        && bus.isStarPoint()
                        && three.stream().allMatch(leg -> Parts.supports(leg).contains(bus)))
            .findFirst();
  }

  int windings() {
    return legs.size() == 1 ? 2 : 3;
  }

  private Transformer leg(int winding) {
    return legs.get(winding % legs.size());
  }

  private boolean atFrom(int winding) {
    return holder instanceof ThreeWindingTransformer group
        ? leg(winding).getFrom() != star(group).orElseThrow()
        : winding == 0;
  }

  Bus bus(int winding) {
    return atFrom(winding) ? leg(winding).getFrom() : leg(winding).getTo();
  }

  boolean hasBases() {
    return IntStream.range(0, windings()).allMatch(k -> Units.kv(bus(k)) > 0);
  }

  /** The leg whose tap changer the nameplate describes, or else the first that has one. */
  Transformer tapped() {
    return nameplate()
        .filter(plate -> plate.getTapWinding() > 0)
        .map(plate -> leg(plate.getTapWinding() - 1))
        .or(() -> legs.stream().filter(leg -> TapRange.of(leg).isPresent()).findFirst())
        .orElse(legs.get(0));
  }

  private EStructuralFeature slot() {
    return holder.eClass().getEStructuralFeature("nameplate");
  }

  /** Its own nameplate, if that is complete. */
  Optional<TransformerNameplate> nameplate() {
    return Optional.ofNullable((TransformerNameplate) holder.eGet(slot()))
        .filter(
            plate ->
                plate.getWindings().size() == windings()
                    && plate.getParallel() > 0
                    && plate.getTapWinding() <= windings()
                    && plate.getWindings().stream()
                        .allMatch(each -> each.getRatedPower() > 0 && each.getRatedVoltage() > 0));
  }

  /** A copy of its nameplate, or else one that gives its per-unit values. */
  TransformerNameplate sheet() {
    return nameplate().map(EcoreUtil::copy).orElseGet(this::equivalent);
  }

  private double baseMva() {
    return Units.network(legs.get(0)).getBaseMva();
  }

  private TransformerNameplate equivalent() {
    TransformerNameplate plate = NetworkFactory.eINSTANCE.createTransformerNameplate();
    double[] r = new double[3];
    double[] x = new double[3];
    double g = 0;
    double b = 0;
    for (int k = 0; k < windings(); k++) {
      Transformer leg = leg(k);
      boolean real = k < legs.size();
      double to = real && !atFrom(k) ? 1 / leg.getRatio() : 1;
      double turns = atFrom(k) ? leg.getRatio() : to;
      if (real && atFrom(k) && leg == tapped()) {
        turns = describeTaps(plate, k);
      }
      Windings.add(
          plate,
          leg.getRating() > 0 ? leg.getRating() : baseMva(),
          Units.tidy(turns * Units.kv(bus(k))),
          0,
          0);
      if (real) {
        r[k] = leg.getR() / (to * to);
        x[k] = leg.getX() / (to * to);
        g += (leg.getG() + leg.getGTo() + leg.getGFrom() * Math.pow(leg.getRatio(), 2)) * to * to;
        b += (leg.getB() + leg.getBTo() + leg.getBFrom() * Math.pow(leg.getRatio(), 2)) * to * to;
      }
    }
    for (int k = 0; k < legs.size(); k++) {
      int next = (k + 1) % 3;
      double share = testPower(plate, k) / baseMva();
      Winding winding = plate.getWindings().get(k);
      winding.setShortCircuitVoltage(
          Units.tidy(
              100
                  * share
                  * Math.copySign(Math.hypot(r[k] + r[next], x[k] + x[next]), x[k] + x[next])));
      winding.setLoadLoss(Units.tidy(1e3 * (r[k] + r[next]) * share * testPower(plate, k)));
    }
    plate.setNoLoadLoss(Units.tidy(1e3 * g * baseMva()));
    plate.setNoLoadCurrent(
        Units.tidy(
            (b > 0 ? -100 : 100)
                * Math.hypot(g, b)
                * baseMva()
                / plate.getWindings().get(0).getRatedPower()));
    return plate;
  }

  /** Puts a linear tap changer on a nameplate, and returns the ratio at its neutral position. */
  private double describeTaps(TransformerNameplate plate, int winding) {
    Transformer leg = leg(winding);
    if (TapRange.of(leg).isEmpty() || !leg.getTapTable().isEmpty() || leg.getShiftStep() != 0) {
      return leg.getRatio();
    }
    plate.setTapWinding(winding + 1);
    plate.setTapMin(leg.getTapMin());
    plate.setTapMax(leg.getTapMax());
    plate.setTapNeutral((leg.getTapMin() + leg.getTapMax()) / 2);
    double neutral = TapRange.ratioAt(leg, plate.getTapNeutral());
    plate.setTapVoltage(Units.tidy(100 * leg.getTapStep() / neutral));
    return neutral;
  }

  private static double testPower(TransformerNameplate plate, int k) {
    List<Winding> all = plate.getWindings();
    return Math.min(all.get(k).getRatedPower(), all.get((k + 1) % all.size()).getRatedPower());
  }

  /**
   * The hours by which the second and the third winding lag; empty if the text is no vector group.
   */
  static Optional<List<Integer>> clock(String group) {
    Matcher whole = GROUP.matcher(group);
    return whole.matches()
        ? Optional.of(
            CLOCK
                .matcher(whole.group(1))
                .results()
                .map(hour -> Integer.parseInt("0" + hour.group(1)))
                .toList())
        : Optional.empty();
  }

  /** Gives it a nameplate, and the per-unit values that follow from it. */
  void apply(Edit edit, TransformerNameplate plate) {
    TransformerNameplate old = sheet();
    double[] r = new double[3];
    double[] x = new double[3];
    for (int k = 0; k < legs.size(); k++) {
      double mva = testPower(plate, k);
      double scale = baseMva() / mva / plate.getParallel();
      r[k] = plate.getWindings().get(k).getLoadLoss() / 1e3 / mva * scale;
      x[k] =
          Windings.quadrature(
              plate.getWindings().get(k).getShortCircuitVoltage() / 100 * scale, r[k]);
    }
    for (int k = 0; k < legs.size(); k++) {
      boolean single = legs.size() == 1;
      applyLeg(
          edit,
          k,
          old,
          plate,
          single ? r[0] : Windings.star(r)[k],
          single ? x[0] : Windings.star(x)[k]);
    }
    if (!EcoreUtil.equals(plate, (EObject) holder.eGet(slot()))) {
      edit.set(holder, slot(), plate);
    }
  }

  private void applyLeg(
      Edit edit, int k, TransformerNameplate old, TransformerNameplate plate, double r, double x) {
    Transformer leg = legs.get(k);
    boolean tapped = isTapped(plate, k);
    int position = position(leg, isTapped(old, k) ? old : plate, plate, isTapped(old, k));
    double shift = neutralShift(k, old, plate);
    TapStep now = step(k, plate, position, shift);
    double g = k == 0 ? plate.getNoLoadLoss() / 1e3 : 0;
    double b =
        k == 0
            ? -Windings.quadrature(
                plate.getNoLoadCurrent() / 100 * plate.getWindings().get(0).getRatedPower(), g)
            : 0;
    double shunt = plate.getParallel() / baseMva() * now.getBScale();
    edit.set(leg, Literals.IMPEDANCE_BRANCH__R, Units.tidy(r * now.getRScale()))
        .set(
            leg,
            Literals.IMPEDANCE_BRANCH__X,
            Math.hypot(r, x) < 1e-12 ? 1e-6 : Units.tidy(x * now.getXScale()))
        .set(leg, Literals.IMPEDANCE_BRANCH__G, Units.tidy(g * shunt))
        .set(leg, Literals.IMPEDANCE_BRANCH__B, Units.tidy(b * shunt))
        .unset(leg, Literals.IMPEDANCE_BRANCH__GFROM)
        .unset(leg, Literals.IMPEDANCE_BRANCH__BFROM)
        .unset(leg, Literals.IMPEDANCE_BRANCH__GTO)
        .unset(leg, Literals.IMPEDANCE_BRANCH__BTO)
        .set(
            leg,
            Literals.BRANCH__RATING,
            plate.getWindings().get(k).getRatedPower() * plate.getParallel());
    if (!tapped && !isTapped(old, k)) {
      // Taps that the nameplate does not describe stay as they are.
      Taps.scale(edit, leg, now.getRatio() / leg.getRatio(), now.getShift() - leg.getShift());
      return;
    }
    int lowest = tapped ? plate.getTapMin() : 0;
    int highest = tapped ? plate.getTapMax() : 0;
    Taps.set(
        edit,
        leg,
        now,
        IntStream.rangeClosed(lowest, highest)
            .limit(TapRange.MAX_POSITIONS)
            .mapToObj(at -> step(k, plate, at, shift))
            .toList());
  }

  private boolean isTapped(TransformerNameplate plate, int k) {
    return plate.getTapWinding() > 0 && leg(plate.getTapWinding() - 1) == legs.get(k);
  }

  /** A tap at neutral stays there; any other stays where it is, as far as the range allows. */
  private static int position(
      Transformer leg, TransformerNameplate old, TransformerNameplate plate, boolean wasTapped) {
    if (wasTapped && range(old).equals(range(plate))) {
      return leg.getTapPosition();
    }
    boolean moved = wasTapped && leg.getTapPosition() != within(old, old.getTapNeutral());
    return within(plate, moved ? leg.getTapPosition() : plate.getTapNeutral());
  }

  private static List<Integer> range(TransformerNameplate plate) {
    return List.of(plate.getTapMin(), plate.getTapNeutral(), plate.getTapMax());
  }

  private static int within(TransformerNameplate plate, int position) {
    return Math.max(plate.getTapMin(), Math.min(plate.getTapMax(), position));
  }

  /** Files often leave the vector group out of the shift, so only a new group changes it. */
  private double neutralShift(int k, TransformerNameplate old, TransformerNameplate plate) {
    if (plate.getVectorGroup().equals(old.getVectorGroup())) {
      return legs.get(k).getShift() - step(k, old, legs.get(k).getTapPosition(), 0).getShift();
    }
    List<Integer> hours = clock(plate.getVectorGroup()).orElse(List.of());
    boolean single = legs.size() == 1;
    int index = single ? 0 : k - 1;
    boolean upwards =
        single
            ? plate.getWindings().get(0).getRatedVoltage()
                < plate.getWindings().get(1).getRatedVoltage()
            : atFrom(k);
    return index < 0 || index >= hours.size()
        ? 0
        : Math.IEEEremainder((upwards ? -30 : 30) * hours.get(index), 360);
  }

  /** A leg at a tap position. Its scales are those from the nameplate's base to the to bus's. */
  TapStep step(int k, TransformerNameplate plate, int position, double neutralShift) {
    double from = 1;
    double to = 1;
    double shift = neutralShift;
    for (int winding = k; winding < (legs.size() == 1 ? 2 : k + 1); winding++) {
      int steps = plate.getTapWinding() == winding + 1 ? position - plate.getTapNeutral() : 0;
      double added = steps * plate.getTapVoltage() / 100;
      double angle = Math.toRadians(plate.getTapAngle());
      double real = 1 + added * Math.cos(angle);
      double imaginary = added * Math.sin(angle);
      double turns =
          Math.hypot(real, imaginary)
              * plate.getWindings().get(winding).getRatedVoltage()
              / Units.kv(bus(winding));
      double lead =
          plate.getTapVoltage() == 0
              ? steps * plate.getTapAngle()
              : Math.toDegrees(Math.atan2(imaginary, real));
      if (atFrom(winding)) {
        from = turns;
        shift += lead;
      } else {
        to = turns;
        shift -= lead;
      }
    }
    TapStep step = NetworkFactory.eINSTANCE.createTapStep();
    step.setPosition(position);
    step.setRatio(Units.tidy(from / to));
    step.setShift(Units.tidy(shift));
    step.setRScale(to * to);
    step.setXScale(to * to);
    step.setGScale(1 / (to * to));
    step.setBScale(1 / (to * to));
    return step;
  }
}
