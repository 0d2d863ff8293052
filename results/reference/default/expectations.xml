<?xml version="1.0" encoding="UTF-8"?>
<testsuite name="slow-backend" tests="3" failures="0" errors="0" skipped="0" time="0">
  <testcase classname="asyncbench.slow-backend" name="throughput of netty over pool at 600 requests a second is above 1.3×" time="0"><system-out>holds: 1.48× (1.44 to 1.53×)</system-out></testcase>
  <testcase classname="asyncbench.slow-backend" name="p99 of netty at 600 requests a second is below 600 ms" time="0"><system-out>holds: 503 ms (502 to 504 ms)</system-out></testcase>
  <testcase classname="asyncbench.slow-backend" name="every point is valid" time="0"><system-out></system-out></testcase>
</testsuite>
