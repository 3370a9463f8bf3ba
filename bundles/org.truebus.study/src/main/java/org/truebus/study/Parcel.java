package org.truebus.study;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamException;
import java.io.OutputStream;
import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Packs data for another machine. It travels as it is in memory, so a worker needs no file and
 * cannot read one differently.
 */
final class Parcel {
  private Parcel() {}

  /** Carries a record that is not serializable itself, as its components. */
  private record Components(Class<?> type, Object[] values) implements Serializable {
    static Components of(Record record) throws ReflectiveOperationException {
      RecordComponent[] parts = record.getClass().getRecordComponents();
      Object[] values = new Object[parts.length];
      for (int k = 0; k < parts.length; k++) {
        Method accessor = parts[k].getAccessor();
        accessor.setAccessible(true);
        values[k] = accessor.invoke(record);
      }
      return new Components(record.getClass(), values);
    }

    private Object readResolve() throws ObjectStreamException {
      Class<?>[] types =
          Arrays.stream(type.getRecordComponents())
              .map(RecordComponent::getType)
              .toArray(Class<?>[]::new);
      try {
        Constructor<?> constructor = type.getDeclaredConstructor(types);
        constructor.setAccessible(true);
        return constructor.newInstance(values);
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

  static byte[] pack(Object data) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Packer out = new Packer(bytes)) {
      out.writeObject(data);
    } catch (IOException e) {
      throw new IllegalArgumentException(
          data.getClass().getName() + " cannot be sent to another machine: " + e, e);
    }
    return bytes.toByteArray();
  }

  /** The bytes come from the job's own driver or workers, never from a file. */
  static <T> T unpack(byte[] bytes, Class<T> type) throws IOException {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return type.cast(in.readObject());
    } catch (ClassNotFoundException e) {
      throw new IOException(e);
    }
  }
}
