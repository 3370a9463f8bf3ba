package org.truebus.study.internal.trials;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamException;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.truebus.core.grid.Grid;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.io.MeterRow;
import org.truebus.study.Request;

/**
 * A request on its way to another machine. The grid travels as it is in memory, so a worker needs
 * no file and cannot read one differently.
 */
public record Parcel(String study, Grid grid, List<MeterRow> meters, Settings settings) {

  /** Carries a record that is not serializable itself, as its components. */
  private record Components(Class<?> type, Object[] values) implements Serializable {
    static Components of(Record record) throws ReflectiveOperationException {
      RecordComponent[] parts = record.getClass().getRecordComponents();
      Object[] values = new Object[parts.length];
      for (int k = 0; k < parts.length; k++) {
        values[k] = parts[k].getAccessor().invoke(record);
      }
      return new Components(record.getClass(), values);
    }

    private Object readResolve() throws ObjectStreamException {
      Class<?>[] types =
          Arrays.stream(type.getRecordComponents())
              .map(RecordComponent::getType)
              .toArray(Class<?>[]::new);
      try {
        return type.getConstructor(types).newInstance(values);
      } catch (ReflectiveOperationException e) {
        throw new InvalidObjectException(type + " cannot be rebuilt: " + e);
      }
    }
  }

  /** Carries an {@link Optional}, which is not serializable either, as a list of one or none. */
  private record Content(List<?> value) implements Serializable {
    private Object readResolve() {
      return value.stream().findFirst();
    }
  }

  private static final class Packer extends ObjectOutputStream {
    Packer(OutputStream out) throws IOException {
      super(out);
      enableReplaceObject(true);
    }

    @Override
    protected Object replaceObject(Object object) throws IOException {
      if (object instanceof Optional<?> optional) {
        return new Content(optional.stream().toList());
      }
      try {
        return object instanceof Record record && !(object instanceof Serializable)
            ? Components.of(record)
            : object;
      } catch (ReflectiveOperationException e) {
        throw new IOException(e);
      }
    }
  }

  byte[] bytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Packer out = new Packer(bytes)) {
      out.writeObject(this);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /**
   * Reads what {@link #bytes} wrote. The bytes come from the job's own driver, never from a file.
   */
  public static Parcel of(byte[] bytes) throws IOException {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return (Parcel) in.readObject();
    } catch (ClassNotFoundException e) {
      throw new IOException(e);
    }
  }

  public Request request(TrueBus truebus) {
    return Request.of(truebus, grid, meters, settings);
  }
}
