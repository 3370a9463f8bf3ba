package org.truebus.workbench.internal.widget;

import java.util.function.Consumer;
import org.eclipse.jface.action.Action;
import org.eclipse.jface.action.IMenuManager;
import org.eclipse.jface.action.MenuManager;

/** Menu items. */
public final class Actions {
  private Actions() {}

  public static Action of(String text, Runnable effect) {
    return new Action(text) {
      @Override
      public void run() {
        effect.run();
      }
    };
  }

  /** A menu that is filled anew each time that it opens. */
  public static MenuManager changingMenu(String title, Consumer<IMenuManager> filler) {
    MenuManager menu = new MenuManager(title);
    menu.setRemoveAllWhenShown(true);
    menu.addMenuListener(
        opened -> {
          filler.accept(opened);
          if (opened.isEmpty()) {
            Action none = of("None", () -> {});
            none.setEnabled(false);
            opened.add(none);
          }
        });
    return menu;
  }
}
