<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension id="application" point="org.eclipse.core.runtime.applications">
    <application>
      <run class="org.truebus.workbench.internal.app.Application"/>
    </application>
  </extension>

  <extension id="product" point="org.eclipse.core.runtime.products">
    <product name="TrueBus" application="org.truebus.workbench.application">
      <property name="appName" value="TrueBus"/>
      <property name="cssTheme" value="org.truebus.workbench.theme"/>
      <property name="applicationCSSResources" value="platform:/plugin/org.eclipse.ui.themes/images/"/>
      <property name="preferenceCustomization" value="preferences.ini"/>
    </product>
  </extension>

  <extension point="org.eclipse.e4.ui.css.swt.theme">
    <theme id="org.truebus.workbench.theme" label="TrueBus" basestylesheeturi="css/workbench.css"/>
  </extension>

  <extension point="org.eclipse.ui.perspectives">
    <perspective id="org.truebus.workbench.perspective" name="TrueBus" class="org.truebus.workbench.internal.app.Perspective"/>
    <perspective id="org.truebus.workbench.bare" name="Studies" class="org.truebus.workbench.internal.app.Perspective"/>
  </extension>

  <extension point="org.eclipse.ui.editors">
    <editor id="org.truebus.workbench.network" name="Network" icon="icons/layout.svg" class="org.truebus.workbench.internal.editor.NetworkEditor"/>
    <editor id="org.truebus.workbench.welcome" name="Welcome" icon="icons/truebus.svg" class="org.truebus.workbench.internal.editor.WelcomePage"/>
    <editor id="org.truebus.workbench.studies" name="Studies" icon="icons/study.svg" class="org.truebus.workbench.internal.study.StudyPage"/>
  </extension>

  <extension point="org.eclipse.ui.views">
    <view id="org.truebus.workbench.outline" name="Outline" icon="icons/outline.svg" class="org.truebus.workbench.internal.view.OutlineView"/>
    <view id="org.truebus.workbench.properties" name="Properties" icon="icons/properties.svg" class="org.truebus.workbench.internal.view.PropertiesView"/>
    <view id="org.truebus.workbench.method" name="Estimator" icon="icons/method.svg" class="org.truebus.workbench.internal.view.MethodView"/>
    <view id="org.truebus.workbench.buses" name="Buses" icon="icons/bus.svg" class="org.truebus.workbench.internal.view.ElementsView"/>
    <view id="org.truebus.workbench.branches" name="Branches" icon="icons/line.svg" class="org.truebus.workbench.internal.view.ElementsView"/>
    <view id="org.truebus.workbench.equipment" name="Equipment" icon="icons/generator.svg" class="org.truebus.workbench.internal.view.ElementsView"/>
    <view id="org.truebus.workbench.meters" name="Meters" icon="icons/meter.svg" class="org.truebus.workbench.internal.view.ElementsView"/>
    <view id="org.truebus.workbench.points" name="Points" icon="icons/indication.svg" class="org.truebus.workbench.internal.view.ElementsView"/>
    <view id="org.truebus.workbench.problems" name="Problems" icon="icons/warning.svg" class="org.truebus.workbench.internal.view.ProblemsView"/>
    <view id="org.truebus.workbench.results" name="Results" icon="icons/results.svg" class="org.truebus.workbench.internal.view.ResultsView"/>
    <view id="org.truebus.workbench.findings" name="Findings" icon="icons/findings.svg" class="org.truebus.workbench.internal.view.FindingsView"/>
    <view id="org.truebus.workbench.plots" name="Plots" icon="icons/plots.svg" class="org.truebus.workbench.internal.view.PlotsView"/>
    <view id="org.truebus.workbench.runs" name="Runs" icon="icons/results.svg" class="org.truebus.workbench.internal.view.RunsView"/>
    <view id="org.truebus.workbench.alarms" name="Alarms" icon="icons/alarms.svg" class="org.truebus.workbench.internal.view.AlarmsView"/>
  </extension>

  <extension point="org.eclipse.ui.commands">
    <command id="org.truebus.workbench.new" name="New Network"/>
    <command id="org.truebus.workbench.open" name="Open"/>
    <command id="org.truebus.workbench.importMeters" name="Import Meters"/>
    <command id="org.truebus.workbench.save" name="Save"/>
    <command id="org.truebus.workbench.saveAs" name="Save As"/>
    <command id="org.truebus.workbench.close" name="Close"/>
    <command id="org.truebus.workbench.exit" name="Exit"/>
    <command id="org.truebus.workbench.undo" name="Undo"/>
    <command id="org.truebus.workbench.redo" name="Redo"/>
    <command id="org.truebus.workbench.cut" name="Cut"/>
    <command id="org.truebus.workbench.copy" name="Copy"/>
    <command id="org.truebus.workbench.paste" name="Paste"/>
    <command id="org.truebus.workbench.delete" name="Delete"/>
    <command id="org.truebus.workbench.selectAll" name="Select All"/>
    <command id="org.truebus.workbench.rename" name="Rename"/>
    <command id="org.truebus.workbench.find" name="Find"/>
    <command id="org.truebus.workbench.back" name="Back"/>
    <command id="org.truebus.workbench.forward" name="Forward"/>
    <command id="org.truebus.workbench.drawing" name="Drawing"/>
    <command id="org.truebus.workbench.overview" name="Overview"/>
    <command id="org.truebus.workbench.station" name="Station"/>
    <command id="org.truebus.workbench.otherEnd" name="Other End"/>
    <command id="org.truebus.workbench.rotate" name="Rotate Busbar"/>
    <command id="org.truebus.workbench.zoomIn" name="Zoom In"/>
    <command id="org.truebus.workbench.zoomOut" name="Zoom Out"/>
    <command id="org.truebus.workbench.fit" name="Fit to Window"/>
    <command id="org.truebus.workbench.actualSize" name="Actual Size"/>
    <command id="org.truebus.workbench.layout" name="Lay Out"/>
    <command id="org.truebus.workbench.estimate" name="Estimate"/>
    <command id="org.truebus.workbench.check" name="Check Meters"/>
    <command id="org.truebus.workbench.loadFlow" name="Load Flow"/>
    <command id="org.truebus.workbench.compare" name="Compare with Previous Run"/>
    <command id="org.truebus.workbench.print" name="Print Diagram"/>
    <command id="org.truebus.workbench.study" name="Studies"/>
    <command id="org.truebus.workbench.connect" name="Connect to Service"/>
    <command id="org.truebus.workbench.pause" name="Pause or Return to Live"/>
    <command id="org.truebus.workbench.stepBack" name="Step Back"/>
    <command id="org.truebus.workbench.stepForward" name="Step Forward"/>
    <command id="org.truebus.workbench.maximize" name="Maximize or Restore Pane"/>
    <command id="org.truebus.workbench.keys" name="Mouse and Keys"/>
  </extension>

  <!-- A scheme of our own keeps the keys of the Eclipse IDE out. -->
  <extension point="org.eclipse.ui.bindings">
    <scheme id="org.truebus.workbench.keys" name="TrueBus"/>
    <key sequence="M1+N" commandId="org.truebus.workbench.new" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+O" commandId="org.truebus.workbench.open" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+I" commandId="org.truebus.workbench.importMeters" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+S" commandId="org.truebus.workbench.save" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+M2+S" commandId="org.truebus.workbench.saveAs" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+W" commandId="org.truebus.workbench.close" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+Q" commandId="org.truebus.workbench.exit" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+Z" commandId="org.truebus.workbench.undo" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+Y" commandId="org.truebus.workbench.redo" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+M2+Z" commandId="org.truebus.workbench.redo" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+X" commandId="org.truebus.workbench.cut" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+C" commandId="org.truebus.workbench.copy" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+V" commandId="org.truebus.workbench.paste" schemeId="org.truebus.workbench.keys"/>
    <key sequence="DEL" commandId="org.truebus.workbench.delete" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+A" commandId="org.truebus.workbench.selectAll" schemeId="org.truebus.workbench.keys"/>
    <key sequence="F2" commandId="org.truebus.workbench.rename" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+F" commandId="org.truebus.workbench.find" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M3+ARROW_LEFT" commandId="org.truebus.workbench.back" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M3+ARROW_RIGHT" commandId="org.truebus.workbench.forward" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M2+F3" commandId="org.truebus.workbench.drawing" schemeId="org.truebus.workbench.keys"/>
    <key sequence="F3" commandId="org.truebus.workbench.overview" schemeId="org.truebus.workbench.keys"/>
    <key sequence="F4" commandId="org.truebus.workbench.station" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+E" commandId="org.truebus.workbench.otherEnd" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+R" commandId="org.truebus.workbench.rotate" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+=" commandId="org.truebus.workbench.zoomIn" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+NUMPAD_ADD" commandId="org.truebus.workbench.zoomIn" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1++" commandId="org.truebus.workbench.zoomIn" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+-" commandId="org.truebus.workbench.zoomOut" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+NUMPAD_SUBTRACT" commandId="org.truebus.workbench.zoomOut" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+0" commandId="org.truebus.workbench.fit" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+1" commandId="org.truebus.workbench.actualSize" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+L" commandId="org.truebus.workbench.layout" schemeId="org.truebus.workbench.keys"/>
    <key sequence="F5" commandId="org.truebus.workbench.estimate" schemeId="org.truebus.workbench.keys"/>
    <key sequence="F6" commandId="org.truebus.workbench.check" schemeId="org.truebus.workbench.keys"/>
    <key sequence="F7" commandId="org.truebus.workbench.loadFlow" schemeId="org.truebus.workbench.keys"/>
    <key sequence="F9" commandId="org.truebus.workbench.compare" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+P" commandId="org.truebus.workbench.print" schemeId="org.truebus.workbench.keys"/>
    <key sequence="F8" commandId="org.truebus.workbench.study" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+K" commandId="org.truebus.workbench.connect" schemeId="org.truebus.workbench.keys"/>
    <key sequence="F11" commandId="org.truebus.workbench.pause" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+," commandId="org.truebus.workbench.stepBack" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+." commandId="org.truebus.workbench.stepForward" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+M" commandId="org.truebus.workbench.maximize" schemeId="org.truebus.workbench.keys"/>
    <key sequence="F1" commandId="org.truebus.workbench.keys" schemeId="org.truebus.workbench.keys"/>
    <key sequence="CTRL+TAB" commandId="org.eclipse.ui.window.nextEditor" schemeId="org.truebus.workbench.keys"/>
    <key sequence="M1+F7" commandId="org.eclipse.ui.window.nextView" schemeId="org.truebus.workbench.keys"/>
    <key sequence="F12" commandId="org.eclipse.ui.window.activateEditor" schemeId="org.truebus.workbench.keys"/>
  </extension>
</plugin>
