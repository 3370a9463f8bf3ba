package org.truebus.service.internal;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.truebus.cli.support.Interruption;

/**
 * Makes SIGTERM and Ctrl-C a request to stop, after which the command ends as any other does, with
 * 0. A second signal ends the process in Java's usual way, which is also all that is left where
 * {@code sun.misc.Signal} is missing.
 */
final class StopSignals implements AutoCloseable {
  private final Runnable stop;
  private final Interruption usualWay;
  private final Map<String, Object> replaced = new ConcurrentHashMap<>();

  StopSignals(Runnable stop) {
    this.stop = stop;
    usualWay = new Interruption(stop);
    try {
      Class<?> type = unsupported("SignalHandler");
      MethodHandle action =
          MethodHandles.lookup().bind(this, "signalled", MethodType.methodType(void.class));
      Object handler =
          MethodHandleProxies.asInterfaceInstance(
              type, MethodHandles.dropArguments(action, 0, Object.class));
      for (String signal : List.of("TERM", "INT")) {
        replaced.put(signal, handle(signal, handler));
      }
    } catch (ReflectiveOperationException e) {
      restore();
    }
  }

  private static Class<?> unsupported(String name) throws ClassNotFoundException {
    return Class.forName("sun.misc." + name, true, ClassLoader.getPlatformClassLoader());
  }

  /** Returns the handler that was there before. */
  private static Object handle(String name, Object handler) throws ReflectiveOperationException {
    Class<?> signal = unsupported("Signal");
    Method handle = signal.getMethod("handle", signal, unsupported("SignalHandler"));
    return handle.invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
  }

  void signalled() {
    restore();
    stop.run();
  }

  private void restore() {
    try {
      for (Map.Entry<String, Object> each : replaced.entrySet()) {
        handle(each.getKey(), each.getValue());
      }
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void close() {
    restore();
    usualWay.close();
  }
}
