package org.truebus.format.matpower.internal;

import java.util.ArrayList;
import java.util.List;
import org.truebus.io.InputException;

/** Finds the end of a statement without running it. */
final class Skipper {
  private Skipper() {}

  /** Moves to the end of the present statement, and returns the names that it passed. */
  static List<String> names(Cursor cursor) throws InputException {
    List<String> names = new ArrayList<>();
    int depth = 0;
    boolean afterValue = false;
    for (cursor.skipBlanks(); depth > 0 || !cursor.atEndOfStatement(); cursor.skipBlanks()) {
      char c = cursor.peek();
      if (cursor.atEnd()) {
        throw cursor.unexpected("a closing bracket");
      }
      // An apostrophe right behind a value transposes it.
      if (c == '"' || c == '\'' && (!afterValue || cursor.afterBlank())) {
        cursor.quoted();
      } else if (Character.isLetter(c)) {
        String name = cursor.name();
        if (names.size() == Script.MAX_VARIABLES) {
          throw cursor.error("too large: a statement may have " + names.size() + " names");
        }
        names.add(name);
      } else {
        depth += "([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 ? -1 : 0;
        cursor.advance();
      }
      afterValue = Character.isLetterOrDigit(c) || ")]}.'\"".indexOf(c) >= 0;
    }
    return names;
  }
}
