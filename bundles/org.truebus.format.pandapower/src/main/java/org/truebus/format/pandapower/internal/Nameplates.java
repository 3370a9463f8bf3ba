package org.truebus.format.pandapower.internal;

import java.util.List;
import org.truebus.io.importer.Entry;
import org.truebus.io.importer.Windings;
import org.truebus.model.LineNameplate;
import org.truebus.model.NetworkFactory;
import org.truebus.model.TransformerNameplate;

/** Copies the data sheets in pandapower's rows. */
final class Nameplates {
  private Nameplates() {}

  static LineNameplate line(Entry row) {
    LineNameplate plate = NetworkFactory.eINSTANCE.createLineNameplate();
    plate.setType(row.text("std_type"));
    plate.setLength(row.remark("length_km", 0));
    plate.setParallel((int) row.remark("parallel", 1));
    plate.setResistance(row.remark("r_ohm_per_km", 0));
    plate.setReactance(row.remark("x_ohm_per_km", 0));
    plate.setCapacitance(row.remark("c_nf_per_km", 0));
    plate.setConductance(row.remark("g_us_per_km", 0));
    plate.setRatedCurrent(row.remark("max_i_ka", 0));
    return plate;
  }

  static TransformerNameplate twoWindings(Entry row) {
    TransformerNameplate plate = transformer(row, List.of("hv", "lv"));
    double mva = row.remark("sn_mva", 0);
    Windings.add(
        plate,
        mva,
        row.remark("vn_hv_kv", 0),
        row.remark("vk_percent", 0),
        kilowatts(row.remark("vkr_percent", 0), mva));
    Windings.add(plate, mva, row.remark("vn_lv_kv", 0), 0, 0);
    return plate;
  }

  static TransformerNameplate threeWindings(Entry row, List<String> sides, double... mva) {
    TransformerNameplate plate = transformer(row, sides);
    for (int k = 0; k < 3; k++) {
      String side = sides.get(k);
      Windings.add(
          plate,
          mva[k],
          row.remark("vn_" + side + "_kv", 0),
          row.remark("vk_" + side + "_percent", 0),
          kilowatts(row.remark("vkr_" + side + "_percent", 0), Math.min(mva[k], mva[(k + 1) % 3])));
    }
    return plate;
  }

  private static double kilowatts(double percent, double mva) {
    return percent * mva * 10;
  }

  private static TransformerNameplate transformer(Entry row, List<String> sides) {
    TransformerNameplate plate = NetworkFactory.eINSTANCE.createTransformerNameplate();
    plate.setType(row.text("std_type"));
    plate.setParallel((int) row.remark("parallel", 1));
    plate.setVectorGroup(row.text("vector_group"));
    plate.setNoLoadLoss(row.remark("pfe_kw", 0));
    plate.setNoLoadCurrent(row.remark("i0_percent", 0));
    plate.setTapWinding(sides.indexOf(row.text("tap_side")) + 1);
    plate.setTapMin((int) row.remark("tap_min", 0));
    plate.setTapNeutral((int) row.remark("tap_neutral", 0));
    plate.setTapMax((int) row.remark("tap_max", 0));
    plate.setTapVoltage(row.remark("tap_step_percent", 0));
    plate.setTapAngle(row.remark("tap_step_degree", 0));
    return plate;
  }
}
