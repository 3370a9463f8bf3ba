<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.estimators">
    <estimator
        id="tracking"
        name="Tracking"
        description="Least squares from the last state, on a gain that is kept until the state has moved far."
        class="org.truebus.estimator.tracking.internal.Tracking"/>
  </extension>
</plugin>
