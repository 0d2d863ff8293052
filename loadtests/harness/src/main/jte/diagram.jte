@import dev.asyncbench.report.Diagram
@param Diagram diagram
<div class="box ${diagram.layout()}"><span>${diagram.label()}</span>
@if(!diagram.parts().isEmpty())
  <div class="parts">
  @for(Diagram part : diagram.parts())
    <div class="part">@template.diagram(diagram = part)</div>
  @endfor
  </div>
@endif
</div>
