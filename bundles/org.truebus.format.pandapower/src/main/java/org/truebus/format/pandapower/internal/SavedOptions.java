package org.truebus.format.pandapower.internal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.truebus.io.InputException;
import org.truebus.io.Problem;
import org.truebus.io.ProblemLog;
import org.truebus.io.text.Decimals;

/**
 * The load-flow options that a file holds in {@code user_pf_options}. Several change the network.
 */
final class SavedOptions {
  /** These change the answer of pandapower's load flow, but not the network. */
  private static final List<String> CONTROLS =
      List.of("enforce_q_lims", "enforce_p_lims", "distributed_slack", "run_control", "tdpf");

  private static final Set<String> NO = Set.of("false", "0", "0.0");

  private final Map<String, String> values;
  private final ProblemLog log;

  SavedOptions(Map<String, String> values, ProblemLog log) {
    this.values = values;
    this.log = log;
  }

  private String text(String name, String absent) {
    String text = values.getOrDefault(name, "");
    return text.isEmpty() ? absent : text.toLowerCase(Locale.ROOT);
  }

  private boolean flag(String name, boolean absent) {
    return !NO.contains(text(name, Boolean.toString(absent)));
  }

  /** Logs the values that make no sense, and warns of the options that are not followed. */
  void check() throws InputException {
    require("switch_rx_ratio", switchRx() >= 0 && Double.isFinite(switchRx()));
    require("trafo_model", Set.of("t", "pi").contains(text("trafo_model", "t")));
    require("trafo3w_losses", Set.of("hv", "mv", "lv", "star").contains(lossSide()));
    List<String> controls = CONTROLS.stream().filter(name -> flag(name, false)).toList();
    if (!controls.isEmpty()) {
      String hint = controls.contains("enforce_q_lims") ? "; --reactive-limits does the first" : "";
      log.warn(
          Problem.WHOLE_FILE,
          "these saved options are not followed: " + String.join(", ", controls) + hint);
    }
    if (!keepsAngles()) {
      log.warn(
          Problem.WHOLE_FILE,
          "calculate_voltage_angles is off, so shift_degree and the angles of ext_grid are left out");
    }
  }

  private void require(String name, boolean valid) throws InputException {
    if (!valid) {
      log.error(1, "user_pf_options: " + name + " cannot be " + ProblemLog.quote(text(name, "")));
    }
  }

  /** R/X of a switch that has an impedance. */
  double switchRx() {
    return Decimals.parse(text("switch_rx_ratio", "2"));
  }

  boolean hasPiTransformers() {
    return "pi".equals(text("trafo_model", "t"));
  }

  /** Where a transformer of three windings has its core losses. */
  String lossSide() {
    return text("trafo3w_losses", "hv");
  }

  boolean heatsLines() {
    return flag("consider_line_temperature", false);
  }

  boolean dropsHalfOpenBranches() {
    return flag("neglect_open_switch_branches", false);
  }

  boolean loadsDependOnVoltage() {
    return flag("voltage_depend_loads", true);
  }

  boolean keepsAngles() {
    return flag("calculate_voltage_angles", true);
  }
}
