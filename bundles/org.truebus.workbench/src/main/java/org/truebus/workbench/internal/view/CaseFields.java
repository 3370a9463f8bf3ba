package org.truebus.workbench.internal.view;

import java.util.ArrayList;
import java.util.List;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Combo;
import org.eclipse.swt.widgets.Composite;
import org.truebus.model.StudyCase;
import org.truebus.workbench.internal.session.StudyCases;
import org.truebus.workbench.internal.widget.Form;
import org.truebus.workbench.internal.widget.Messages;
import org.truebus.workbench.internal.widget.Widgets;

/** The fields that choose, add, rename and delete study cases. */
record CaseFields(Form form, StudyCases cases) {
  void add() {
    List<StudyCase> all = cases.all();
    List<String> names = new ArrayList<>(all.stream().map(StudyCase::getId).toList());
    if (cases.active().isEmpty()) {
      names.add(StudyCases.BASE);
    }
    int active = cases.active().map(all::indexOf).orElse(all.size());
    Composite row = Widgets.across(Widgets.grid(form.body(), 4, 0));
    Widgets.stretch(Widgets.heading(row, "Study case"));
    Widgets.link(
        row,
        "Add",
        () -> Messages.askName("New Study Case", "", cases::isFree).ifPresent(cases::add));
    Widgets.link(
        row,
        "Rename",
        () ->
            Messages.askName("Rename Study Case", names.get(active), cases::isFree)
                .ifPresent(cases::rename));
    if (cases.active().isPresent() && all.size() > 1) {
      Widgets.link(row, "Delete", cases::delete);
    }
    Combo combo = Widgets.across(Widgets.combo(form.body(), names));
    combo.setToolTipText("Settings, a series and a switching state, saved with the network");
    combo.select(active);
    combo.addListener(
        SWT.Selection,
        event ->
            all.stream().skip(combo.getSelectionIndex()).findFirst().ifPresent(cases::activate));
  }
}
