package org.truebus.format.psse.internal;

import java.util.List;
import org.truebus.io.Input;

/** Writes RAW of version 35, which {@link PsseFormat} reads. */
public final class Psse35Format extends RawOutput {
  public Psse35Format() {
    super(35);
  }

  @Override
  public boolean recognizes(Input input) {
    return false;
  }

  @Override
  public List<String> extensions() {
    return writtenExtensions();
  }
}
