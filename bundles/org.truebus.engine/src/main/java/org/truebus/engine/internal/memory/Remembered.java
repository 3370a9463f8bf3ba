package org.truebus.engine.internal.memory;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.truebus.core.grid.EquipmentId;
import org.truebus.core.meter.Indication;
import org.truebus.core.meter.Meter;
import org.truebus.core.meter.MeterType;
import org.truebus.core.meter.Unit;
import org.truebus.core.plugin.Memory;

/** Meters and indications in a {@link Memory}: the fields of one after another, as texts. */
public final class Remembered {
  private Remembered() {}

  public static void putMeters(Memory memory, String name, Collection<Meter> meters) {
    List<String> fields = new ArrayList<>();
    for (Meter meter : meters) {
      add(fields, meter.id(), meter.type().name(), meter.bus(), meter.branch());
      add(fields, meter.unit().name(), meter.biasSigma(), meter.min(), meter.max());
      add(fields, text(meter.equipment()), meter.device());
    }
    memory.put(name, fields);
  }

  public static List<Meter> meters(Memory memory, String name) {
    List<Meter> meters = new ArrayList<>();
    for (Iterator<String> field = memory.texts(name).iterator(); field.hasNext(); ) {
      meters.add(
          new Meter(
              field.next(),
              MeterType.valueOf(field.next()),
              Integer.parseInt(field.next()),
              Integer.parseInt(field.next()),
              Unit.valueOf(field.next()),
              Double.parseDouble(field.next()),
              Double.parseDouble(field.next()),
              Double.parseDouble(field.next()),
              equipment(field.next()),
              field.next()));
    }
    return meters;
  }

  public static void putIndications(Memory memory, String name, List<Indication> indications) {
    List<String> fields = new ArrayList<>();
    for (Indication said : indications) {
      add(fields, said.id(), said.kind().name(), said.branch(), said.bus());
      add(fields, text(said.equipment()), said.value());
    }
    memory.put(name, fields);
  }

  public static List<Indication> indications(Memory memory, String name) {
    List<Indication> indications = new ArrayList<>();
    for (Iterator<String> field = memory.texts(name).iterator(); field.hasNext(); ) {
      indications.add(
          new Indication(
              field.next(),
              Indication.Kind.valueOf(field.next()),
              Integer.parseInt(field.next()),
              Integer.parseInt(field.next()),
              equipment(field.next()),
              Double.parseDouble(field.next())));
    }
    return indications;
  }

  private static void add(List<String> fields, Object... values) {
    for (Object value : values) {
      fields.add(value.toString());
    }
  }

  private static String text(Optional<EquipmentId> equipment) {
    return equipment.map(key -> key.kind().name() + ":" + key.id()).orElse("");
  }

  private static Optional<EquipmentId> equipment(String text) {
    String[] parts = text.split(":", 2);
    return text.isEmpty()
        ? Optional.empty()
        : Optional.of(new EquipmentId(EquipmentId.Kind.valueOf(parts[0]), parts[1]));
  }
}
