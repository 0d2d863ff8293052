@import dev.asyncbench.report.Grid
@param Grid grid
<div class="scroll" tabindex="0">
<table class="map">
<thead>
<tr><td></td><th scope="colgroup" colspan="${grid.columns().values().size()}">${grid.columns().name()}</th></tr>
<tr><th scope="col">${grid.rows().name()}</th>
@for(String value : grid.columns().values())
  <th scope="col">${value}</th>
@endfor
</tr>
</thead>
<tbody>
@for(int row = 0; row < grid.cells().size(); row++)
  <tr><th scope="row">${grid.rows().values().get(row)}</th>
  @for(int column = 0; column < grid.columns().values().size(); column++)
    !{Grid.Cell cell = grid.cells().get(row).get(column);}
    <td class="${grid.style(row, column)}" title="${cell.region()}">${cell.finding().text()} <small>${cell.finding().note()}</small></td>
  @endfor
  </tr>
@endfor
</tbody>
</table>
</div>
