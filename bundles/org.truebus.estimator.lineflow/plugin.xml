<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.estimators">
    <estimator
        id="line-flow"
        name="Line flow"
        description="Fits the voltage drops that P/Q flow pairs imply, from a reference voltage, on one constant matrix."
        class="org.truebus.estimator.lineflow.internal.LineFlow"/>
  </extension>
</plugin>
