<?xml version="1.0" encoding="UTF-8"?>
<testsuite name="order-review" tests="1" failures="0" errors="0" skipped="0" time="0">
  <testcase classname="asyncbench.order-review" name="every point is valid" time="0"><system-out></system-out></testcase>
</testsuite>
