package org.truebus.format.matpower.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** The constants that MATPOWER's {@code idx_} functions return, in the order they return them. */
final class ColumnNames {
  private static final Map<String, String> OUTPUTS =
      Map.of(
          "idx_bus",
          "PQ=1 PV REF NONE BUS_I=1 BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN"
              + " LAM_P LAM_Q MU_VMAX MU_VMIN",
          "idx_brch",
          "F_BUS=1 T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS PF=14 QF PT QT"
              + " MU_SF MU_ST ANGMIN=12 ANGMAX MU_ANGMIN=20 MU_ANGMAX",
          "idx_gen",
          "GEN_BUS=1 PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN MU_PMAX=22 MU_PMIN MU_QMAX"
              + " MU_QMIN PC1=11 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q"
              + " APF",
          "idx_cost",
          "PW_LINEAR=1 POLYNOMIAL MODEL=1 STARTUP SHUTDOWN NCOST COST");

  private ColumnNames() {}

  static Set<String> functions() {
    return OUTPUTS.keySet();
  }

  /** The outputs of a function; empty if it is not one of these. */
  static Map<String, Integer> of(String function) {
    Map<String, Integer> outputs = new LinkedHashMap<>();
    if (OUTPUTS.containsKey(function)) {
      int value = 0;
      for (String output : OUTPUTS.get(function).split(" ")) {
        String[] parts = output.split("=");
        value = parts.length > 1 ? Integer.parseInt(parts[1]) : value + 1;
        outputs.put(parts[0], value);
      }
    }
    return outputs;
  }
}
