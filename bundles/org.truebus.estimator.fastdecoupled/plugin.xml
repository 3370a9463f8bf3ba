<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.estimators">
    <estimator
        id="fast-decoupled"
        name="Fast decoupled"
        description="Weighted least squares by alternate steps of angles and magnitudes, on two constant gain matrices."
        class="org.truebus.estimator.fastdecoupled.internal.FastDecoupled"/>
  </extension>
</plugin>
