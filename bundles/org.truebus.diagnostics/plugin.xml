<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.diagnostics">
    <diagnostic
        id="status"
        name="Branch statuses"
        description="A branch or switch that is open or closed against the record."
        class="org.truebus.diagnostics.internal.Statuses"/>
    <diagnostic
        id="split"
        name="Split buses"
        description="A bus whose coupler is open."
        class="org.truebus.diagnostics.internal.BusSplits"/>
    <diagnostic
        id="bank"
        name="Banks and units"
        description="A bank that is switched otherwise than on record, or a unit that runs though recorded as off."
        class="org.truebus.diagnostics.internal.EquipmentStatuses"/>
    <diagnostic
        id="tap"
        name="Taps"
        description="A transformer whose ratio or phase shift has moved."
        class="org.truebus.diagnostics.internal.Taps"/>
    <diagnostic
        id="impedance"
        name="Impedances"
        description="A branch whose R, X or B is wrong."
        class="org.truebus.diagnostics.internal.Impedances"/>
    <diagnostic
        id="device"
        name="RTUs and PMUs"
        description="An RTU that has failed, or a PMU whose clock is off."
        class="org.truebus.diagnostics.internal.Devices"/>
    <diagnostic
        id="class"
        name="Classes of readings"
        description="All injections, flows or currents with the wrong sign or unit."
        class="org.truebus.diagnostics.internal.MeterClasses"/>
    <diagnostic
        id="outage"
        name="Outages"
        description="An area that has lost its supply."
        class="org.truebus.diagnostics.internal.Outages"/>
    <diagnostic
        id="exact-reading"
        name="Exact readings"
        description="A zero injection at a bus that has a load after all."
        class="org.truebus.diagnostics.internal.ExactReadings"/>
  </extension>
</plugin>
