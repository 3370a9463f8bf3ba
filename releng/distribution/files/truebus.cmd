@echo off
rem Starts TrueBus. JAVA_HOME chooses the Java runtime and JAVA_OPTS adds options, such as -Xmx512m.
setlocal
set "TRUEBUS_JAVA=java"
if defined JAVA_HOME set "TRUEBUS_JAVA=%JAVA_HOME%\bin\java"
"%TRUEBUS_JAVA%" -Dfile.encoding=UTF-8 %JAVA_OPTS% -cp "%~dp0lib\launcher.jar;%~dp0lib\equinox.jar" org.truebus.launcher.internal.Launcher %*
exit /b %ERRORLEVEL%
