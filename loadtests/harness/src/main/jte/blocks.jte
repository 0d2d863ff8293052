@import dev.asyncbench.report.*
@import java.util.List
@param List<Block> blocks
@for(Block block : blocks)
  @if(block instanceof Block.Heading heading)
    <h3>${heading.text()}</h3>
  @elseif(block instanceof Block.Lead lead)
    <p class="lead">${lead.text()}</p>
  @elseif(block instanceof Grid grid)
    @template.grid(grid = grid)
  @elseif(block instanceof Block.Text text)
    <p class="${text.tone().key()}">${text.text()}</p>
  @elseif(block instanceof Block.Bullets bullets)
    <ul>
    @for(String item : bullets.items())
      <li>${item}</li>
    @endfor
    </ul>
  @elseif(block instanceof Block.Command command)
    <pre><code>${command.line()}</code></pre>
  @elseif(block instanceof Block.Charts charts)
    @template.charts(charts = charts)
  @elseif(block instanceof Block.Folded folded)
    <details>
    <summary>${folded.summary()}</summary>
    @template.blocks(blocks = folded.blocks())
    </details>
  @elseif(block instanceof StackedBars bars)
    @template.bars(bars = bars)
  @elseif(block instanceof Diagram diagram)
    <div class="diagram">@template.diagram(diagram = diagram)</div>
  @elseif(block instanceof Table table)
    @template.table(table = table)
  @endif
@endfor
