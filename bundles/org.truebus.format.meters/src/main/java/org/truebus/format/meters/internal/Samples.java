package org.truebus.format.meters.internal;

import java.io.Closeable;
import java.io.IOException;

/** The values of an export, one row at a time. */
interface Samples extends Closeable {

  /** The next row that has values, without reading beyond it; empty at the end. Use them all up. */
  RowValues next() throws IOException;
}
