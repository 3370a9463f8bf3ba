package org.truebus.diagram.internal.paint;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.truebus.model.Bus;
import org.truebus.model.Element;

/** What the colours of busbars and branches stand for. */
public enum Colouring {
  LEVEL("Voltage &Level"),
  VOLTAGE(
      "&Voltage",
      new Band(0.95, 0x1F3A93, "under 0.95 pu"),
      new Band(0.98, 0x3C9BD6, "0.95–0.98"),
      new Band(1.02, 0x2E9E5B, "0.98–1.02"),
      new Band(1.05, 0xD99A00, "1.02–1.05"),
      new Band(Double.POSITIVE_INFINITY, 0xB4451F, "from 1.05 pu")),
  LOADING(
      "L&oading",
      new Band(50, 0x3C9BD6, "under 50% loaded"),
      new Band(80, 0x2E9E5B, "50–80%"),
      new Band(100, 0xD99A00, "80–100%"),
      new Band(Double.POSITIVE_INFINITY, Colours.BAD, "from 100%")),
  RESIDUAL(
      "&Residual",
      new Band(1, 0x3C9BD6, "normalized residual under 1"),
      new Band(2, 0x2E9E5B, "1–2"),
      new Band(3, 0xD99A00, "2–3"),
      new Band(Double.POSITIVE_INFINITY, Colours.BAD, "from 3, or bad"));

  /** The colour of an element that has no value. */
  public static final int NO_VALUE = 0xB8C0C9;

  private final String label;
  private final List<Band> bands;

  record Band(double below, int colour, String meaning) {}

  /** A colouring, with the colours of the elements that have a value. */
  public record Tints(Colouring by, Map<Element, Integer> colours) {
    int of(Element element, Bus end) {
      return by == LEVEL
          ? Colours.level(end.getBaseKv())
          : colours.getOrDefault(by == VOLTAGE ? end : element, NO_VALUE);
    }
  }

  Colouring(String label, Band... bands) {
    this.label = label;
    this.bands = List.of(bands);
  }

  public String label() {
    return label;
  }

  List<Band> bands() {
    return bands;
  }

  /** Stale results give no colours. */
  public Tints of(Overlay overlay) {
    Map<Element, Integer> colours = new HashMap<>();
    if (!overlay.stale()) {
      values(overlay)
          .forEach(
              (element, value) ->
                  bands.stream()
                      .filter(band -> value < band.below())
                      .findFirst()
                      .ifPresent(band -> colours.put(element, band.colour())));
    }
    return new Tints(this, colours);
  }

  private Map<Element, Double> values(Overlay overlay) {
    Map<Element, Double> values = new HashMap<>();
    if (this == VOLTAGE) {
      overlay.buses().forEach((bus, voltage) -> values.put(bus, voltage.vm()));
    } else if (this == LOADING) {
      overlay.flows().forEach((branch, flow) -> values.put(branch, flow.loading()));
    } else if (this == RESIDUAL) {
      overlay
          .meters()
          .forEach(
              (meter, verdict) -> {
                double size =
                    verdict.mark() == Overlay.Mark.BAD
                        ? Double.MAX_VALUE
                        : Math.abs(verdict.normalizedResidual());
                if (!Double.isNaN(size)) {
                  values.merge(
                      meter.getBranch() == null ? meter.getBus() : meter.getBranch(),
                      size,
                      Math::max);
                }
              });
    }
    return values;
  }
}
