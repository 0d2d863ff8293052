@import dev.asyncbench.report.Numbers
@import dev.asyncbench.report.StackedBars
@param StackedBars bars
<div class="bars">
@for(StackedBars.Bar bar : bars.bars())
  <span>${bar.label()}</span>
  <div class="bar" role="img" aria-label="${bar.label()}">
  @for(int i = 0; i < bars.parts().size(); i++)
    <i class="fill-${i}" style="width: ${bars.width(bar.millis().get(i))}" title="${bars.parts().get(i)}: ${Numbers.millis(bar.millis().get(i))}"></i>
  @endfor
  </div>
  <span class="number">${Numbers.millis(bar.total())}</span>
@endfor
</div>
<div class="legend">
@for(int i = 0; i < bars.parts().size(); i++)
  <span><i class="fill-${i}"></i>${bars.parts().get(i)}</span>
@endfor
</div>
