@echo off
rem Runs Sched. docs\install.md lists the variables that it reads.
setlocal

set "SCHED_JAVA="
for %%J in (java.exe) do set "SCHED_JAVA=%%~$PATH:J"
if defined JAVA_HOME set "SCHED_JAVA=%JAVA_HOME:"=%\bin\java.exe"
if not exist "%SCHED_JAVA%" (
  echo sched: needs Java 17 or later; install it, or point JAVA_HOME at it 1>&2
  exit /b 1
)

rem The optimising compiler repays its cost only in long runs.
set "SCHED_TIERS=1"
for %%C in (fit tune roll sweep lsp) do if "%~1"=="%%C" set "SCHED_TIERS=4"

"%SCHED_JAVA%" -Xlog:disable -XX:-UsePerfData --enable-native-access=ALL-UNNAMED -XX:+UseSerialGC -XX:TieredStopAtLevel=%SCHED_TIERS% %SCHED_JAVA_OPTS% -cp "%~dp0..\lib\*" dev.sched.cli.Main %*
exit /b %ERRORLEVEL%
