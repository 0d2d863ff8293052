<?xml version="1.0" encoding="UTF-8"?>
<testsuite name="retry-storm" tests="5" failures="0" errors="0" skipped="0" time="0">
  <testcase classname="asyncbench.retry-storm" name="recovery time of virtual at 240 requests a second is above 25 s" time="0"><system-out>holds: over 29.0 s (at least 28.8 s)</system-out></testcase>
  <testcase classname="asyncbench.retry-storm" name="recovery time of pool at 240 requests a second is below 25 s" time="0"><system-out>holds: 16.4 s (14.5 to 18.6 s)</system-out></testcase>
  <testcase classname="asyncbench.retry-storm" name="recovery time of virtual-with-budget at 240 requests a second is below 10 s" time="0"><system-out>holds: 3.58 s (3.24 to 3.95 s)</system-out></testcase>
  <testcase classname="asyncbench.retry-storm" name="calls per request of virtual-with-budget at 240 requests a second is below 1.1" time="0"><system-out>holds: 1.02 (1.01 to 1.02)</system-out></testcase>
  <testcase classname="asyncbench.retry-storm" name="every point is valid" time="0"><system-out></system-out></testcase>
</testsuite>
