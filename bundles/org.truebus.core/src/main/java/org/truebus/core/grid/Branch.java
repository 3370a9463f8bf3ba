package org.truebus.core.grid;

/**
 * A line, transformer or switch: an ideal transformer at the from end, followed by a π section.
 * Values are per unit of the grid's base. A branch without series impedance or ratio joins its two
 * buses into one node while both its ends are closed.
 *
 * @param id unique among the branches of a grid
 * @param name for display; may be empty
 * @param circuit tells parallel branches apart; may be empty
 * @param from index of the bus at the tap side
 * @param to index of the other bus
 * @param ratio off-nominal turns ratio; 1 on a line
 * @param shift radians by which the to side lags at no load
 * @param rating apparent-power limit; 0 when there is none
 * @param disconnector whether it is a switch that is not opened under load
 */
public record Branch(
    String id,
    String name,
    String circuit,
    Kind kind,
    int from,
    int to,
    PiSection section,
    double ratio,
    double shift,
    boolean fromClosed,
    boolean toClosed,
    double rating,
    TapChanger tapChanger,
    boolean disconnector) {

  /** A branch that is no disconnector. */
  public Branch(
      String id,
      String name,
      String circuit,
      Kind kind,
      int from,
      int to,
      PiSection section,
      double ratio,
      double shift,
      boolean fromClosed,
      boolean toClosed,
      double rating,
      TapChanger tapChanger) {
    this(
        id,
        name,
        circuit,
        kind,
        from,
        to,
        section,
        ratio,
        shift,
        fromClosed,
        toClosed,
        rating,
        tapChanger,
        false);
  }

  /** A branch of whose taps nothing is known. */
  public Branch(
      String id,
      String name,
      String circuit,
      Kind kind,
      int from,
      int to,
      PiSection section,
      double ratio,
      double shift,
      boolean fromClosed,
      boolean toClosed,
      double rating) {
    this(
        id,
        name,
        circuit,
        kind,
        from,
        to,
        section,
        ratio,
        shift,
        fromClosed,
        toClosed,
        rating,
        TapChanger.NONE);
  }

  /** The kinds of equipment that connect two buses. */
  public enum Kind {
    LINE,
    TRANSFORMER,
    SWITCH
  }

  /** A closed, unnamed line with total charging susceptance {@code b}. */
  public static Branch line(String id, int from, int to, double r, double x, double b) {
    return new Branch(id, "", "", Kind.LINE, from, to, PiSection.of(r, x, b), 1, 0, true, true, 0);
  }

  /** An unnamed switch. */
  public static Branch switchBetween(String id, int from, int to, boolean closed) {
    PiSection none = PiSection.of(0, 0, 0);
    return new Branch(id, "", "", Kind.SWITCH, from, to, none, 1, 0, closed, closed, 0);
  }

  /** Whether both ends are closed. */
  public boolean closed() {
    return fromClosed && toClosed;
  }

  /** The bus at the other end from {@code bus}. */
  public int farBus(int bus) {
    return bus == from ? to : from;
  }

  /** This branch with other impedances. */
  public Branch withSection(PiSection other) {
    return new Branch(
        id,
        name,
        circuit,
        kind,
        from,
        to,
        other,
        ratio,
        shift,
        fromClosed,
        toClosed,
        rating,
        tapChanger,
        disconnector);
  }

  /** This branch as a transformer with the given ratio and shift. */
  public Branch withTap(double newRatio, double newShift) {
    return new Branch(
        id,
        name,
        circuit,
        Kind.TRANSFORMER,
        from,
        to,
        section,
        newRatio,
        newShift,
        fromClosed,
        toClosed,
        rating,
        tapChanger,
        disconnector);
  }

  /** This branch with its ends switched as given. */
  public Branch withStatus(boolean closeFrom, boolean closeTo) {
    return new Branch(
        id,
        name,
        circuit,
        kind,
        from,
        to,
        section,
        ratio,
        shift,
        closeFrom,
        closeTo,
        rating,
        tapChanger,
        disconnector);
  }

  /**
   * This transformer after its tap has moved. Unlike {@link #withTap}, it leaves what lies outside
   * the tap as the bus saw it.
   */
  public Branch withTapMovedTo(double newRatio, double newShift) {
    TapChanger.Step step = new TapChanger.Step(newRatio, newShift, 1);
    return moved(step, step, tapChanger);
  }

  /** This transformer at one of the positions of its {@link #tapChanger}. */
  public Branch withTapPosition(int position) {
    TapChanger.Step now =
        tapChanger.hasPosition(tapChanger.position())
            ? tapChanger.step(tapChanger.position())
            : new TapChanger.Step(ratio, shift, 1);
    return moved(now, tapChanger.step(position), tapChanger.at(position));
  }

  private Branch moved(TapChanger.Step now, TapChanger.Step next, TapChanger changer) {
    double g = next.gScale() / now.gScale();
    double b = next.bScale() / now.bScale();
    double square = next.ratio() * next.ratio();
    PiSection pi =
        new PiSection(
            section.r() * (next.rScale() / now.rScale()),
            section.x() * (next.xScale() / now.xScale()),
            section.gFrom() * g + changer.gOutside() * (square - ratio * ratio * g),
            section.bFrom() * b + changer.bOutside() * (square - ratio * ratio * b),
            section.gTo() * g,
            section.bTo() * b);
    return new Branch(
        id,
        name,
        circuit,
        Kind.TRANSFORMER,
        from,
        to,
        pi,
        next.ratio(),
        next.shift(),
        fromClosed,
        toClosed,
        rating,
        changer,
        disconnector);
  }

  /** This branch between other buses. */
  public Branch withEnds(int newFrom, int newTo) {
    return new Branch(
        id,
        name,
        circuit,
        kind,
        newFrom,
        newTo,
        section,
        ratio,
        shift,
        fromClosed,
        toClosed,
        rating,
        tapChanger,
        disconnector);
  }
}
