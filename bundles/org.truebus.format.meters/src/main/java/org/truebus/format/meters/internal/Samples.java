package org.truebus.format.meters.internal;

import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;

/** The values of an export, one at a time. */
interface Samples extends Closeable {

  /** The next value, for which no more is read than its own row; empty at the end. */
  Optional<Sample> next() throws IOException;
}
