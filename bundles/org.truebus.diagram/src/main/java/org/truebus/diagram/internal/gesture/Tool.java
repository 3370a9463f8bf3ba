package org.truebus.diagram.internal.gesture;

import java.util.Optional;
import org.eclipse.emf.ecore.EClass;
import org.truebus.diagram.internal.scene.Figure;
import org.truebus.model.MeterType;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.Transformer;

/** What a press of the mouse does. */
public enum Tool {
  SELECT(
      "Select", 'a', "Click or drag to select. The wheel zooms; the middle button or Space pans."),
  PAN("Pan", 'h', "Drag to move the view."),
  BUS("Bus", 'b', "Click where the bus goes."),
  LINE("Line", 'l', Literals.LINE),
  TRANSFORMER("Transformer", 't', Literals.TRANSFORMER),
  THREE_WINDINGS("Three windings", 'w', "Click the three buses of the transformer."),
  SWITCH("Switch", 's', Literals.SWITCH),
  GENERATOR("Generator", 'g', Literals.GENERATOR),
  LOAD("Load", 'd', Literals.LOAD),
  SHUNT("Shunt", 'c', Literals.SHUNT),
  VOLTMETER("Voltage", 'v', MeterType.V),
  WATTMETER("Active power", 'p', MeterType.P),
  VARMETER("Reactive power", 'q', MeterType.Q),
  AMMETER("Current", 'i', MeterType.I),
  VOLTAGE_ANGLE("Voltage angle", 'u', MeterType.VA),
  CURRENT_ANGLE("Current angle", 'j', MeterType.IA),
  STATUS("Status", 'k', "Click a switch, a branch near one end, or a generator, load or shunt."),
  TAP("Tap position", 'n', "Click a transformer.");

  private final String label;
  private final char key;
  private final String hint;
  private final Optional<EClass> kind;
  private final Optional<MeterType> meterType;

  Tool(String label, char key, String hint) {
    this(label, key, hint, Optional.empty(), Optional.empty());
  }

  Tool(String label, char key, EClass kind) {
    this(
        label,
        key,
        Literals.BRANCH.isSuperTypeOf(kind)
            ? "Drag from one bus to another, or click both; clicks between them make bends."
            : "Click a bus.",
        Optional.of(kind),
        Optional.empty());
  }

  Tool(String label, char key, MeterType type) {
    this(
        label,
        key,
        type == MeterType.V || type == MeterType.VA
            ? "Click a bus."
            : "Click a bus for an injection, or a branch near one end for a flow."
                + (type == MeterType.P || type == MeterType.Q
                    ? " A generator, load or shunt can have its own."
                    : ""),
        Optional.empty(),
        Optional.of(type));
  }

  Tool(String label, char key, String hint, Optional<EClass> kind, Optional<MeterType> meterType) {
    this.label = label;
    this.key = key;
    this.hint = hint;
    this.kind = kind;
    this.meterType = meterType;
  }

  public String label() {
    return label;
  }

  /** The letter that picks this tool. */
  public char key() {
    return key;
  }

  public String hint() {
    return hint + (creates() ? " Shift keeps the tool; Esc drops it." : "");
  }

  public boolean creates() {
    return this != SELECT && this != PAN;
  }

  /** The class of the branch or equipment that it makes. */
  public Optional<EClass> kind() {
    return kind;
  }

  public Optional<MeterType> meterType() {
    return meterType;
  }

  public boolean drawsBranch() {
    return kind.filter(Literals.BRANCH::isSuperTypeOf).isPresent();
  }

  /** Whether what it makes can be put on a figure. */
  boolean accepts(Figure figure) {
    boolean flow = meterType.isPresent() && this != VOLTMETER && this != VOLTAGE_ANGLE;
    if (figure instanceof Figure.Symbol) {
      return this == STATUS || this == WATTMETER || this == VARMETER;
    }
    return switch (this) {
      case STATUS -> figure instanceof Figure.Wire;
      case TAP -> figure.element() instanceof Transformer;
      default ->
          figure instanceof Figure.Bar bar && !bar.isHub() || flow && figure instanceof Figure.Wire;
    };
  }
}
