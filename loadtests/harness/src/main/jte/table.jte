@import dev.asyncbench.report.Table
@param Table table
<div class="scroll" tabindex="0">
<table>
<thead><tr>
@for(Table.Column column : table.columns())
  <th scope="col" class="${column.numeric() ? "number" : "words"}">${column.title()}</th>
@endfor
</tr></thead>
<tbody>
@for(var row : table.rows())
  <tr>
  @for(int i = 0; i < row.size(); i++)
    !{Table.Cell cell = row.get(i);}
    <td class="${table.columns().get(i).numeric() ? "number" : "words"} ${cell.tone().key()}">${cell.text()}@if(!cell.note().isEmpty()) <small>${cell.note()}</small>@endif</td>
  @endfor
  </tr>
@endfor
</tbody>
</table>
</div>
