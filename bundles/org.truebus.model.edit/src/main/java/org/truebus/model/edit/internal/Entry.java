package org.truebus.model.edit.internal;

import java.util.List;
import org.eclipse.emf.ecore.EObject;
import org.truebus.model.validation.Violation;

/** One row of a form: something about an element that a user reads and changes. */
public interface Entry {
  /** The kinds of input. A name may be chosen from a list, or be a new one. */
  enum Input {
    TEXT,
    NUMBER,
    FLAG,
    CHOICE,
    NAME
  }

  String label();

  String help();

  Input input();

  String text(EObject owner);

  /**
   * Adds to an edit what a user typed.
   *
   * @throws RefusalException if the text is no value of this entry
   */
  void enter(Edit edit, List<? extends EObject> owners, String text);

  default List<String> choices(EObject owner) {
    return List.of();
  }

  default String unit(EObject owner) {
    return "";
  }

  /** The value in another unit: per unit beside ohms, and ohms beside per unit. */
  default String beside(EObject owner) {
    return "";
  }

  /** Whether a problem of an element is mended here. */
  default boolean mends(Violation violation) {
    return false;
  }
}
