<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.estimators">
    <estimator
        id="kalman"
        name="Kalman filter"
        description="Averages noise over scans and allows for meter bias. Dense: up to 500 buses and 3,000 meters."
        class="org.truebus.estimator.kalman.internal.Kalman"/>
  </extension>
</plugin>
