@import dev.asyncbench.report.Block
@import dev.asyncbench.report.Chart
@param Block.Charts charts
<noscript><p>The charts need JavaScript. The tables hold the same figures.</p></noscript>
<div class="charts">
@for(Chart chart : charts.charts())
  @if(chart.drawable())
    <figure>
    <h3>${chart.title()}</h3>
    <div class="plot" role="img" aria-label="${chart.title()}" data-chart="${chart.json()}"></div>
    <div class="legend"></div>
    <figcaption>${chart.reading()}</figcaption>
    </figure>
  @endif
@endfor
</div>
