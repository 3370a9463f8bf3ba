package org.truebus.core.estimation;

import java.util.List;
import org.truebus.core.grid.Branch;

/**
 * How far the branches may be from their record.
 *
 * @param sigma the standard deviation of every R, X and B, as a share of its value. Under the DC
 *     model it is the {@link org.truebus.core.grid.FlowModel#allowance} instead
 * @param recorded the branches on record, which those of a problem's grid may have been adjusted
 *     from
 */
public record ModelError(double sigma, List<Branch> recorded) {
  /** An exact model. */
  public static final ModelError NONE = new ModelError(0, List.of());

  /** Copies the list, so that the record cannot change. */
  public ModelError {
    recorded = List.copyOf(recorded);
  }

  public boolean isNone() {
    return sigma == 0;
  }
}
