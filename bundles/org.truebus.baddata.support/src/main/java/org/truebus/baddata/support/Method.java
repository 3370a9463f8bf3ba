package org.truebus.baddata.support;

import java.util.List;

/** The part of a scheme that its paper defines: which meters to accuse, once bad data show. */
@FunctionalInterface
public interface Method {

  /** Accuses meters that are in use, each at most once. */
  List<Accusation> accuse(Examination examination);
}
