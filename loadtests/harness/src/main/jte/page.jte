@import dev.asyncbench.report.Page
@param Page page
@param String style
@param String script
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${page.title()}</title>
<%-- The style and the script are the product's own files. No data goes into either. --%>
<style>$unsafe{style}</style>
</head>
<body>
<header>
<p class="brand">asyncbench</p>
<h1>${page.title()}</h1>
<p class="subtitle">${page.subtitle()}</p>
<nav>
@for(int i = 0; i < page.sections().size(); i++)
<a href="#part-${i}">${page.sections().get(i).title()}</a>
@endfor
</nav>
</header>
<main>
@for(int i = 0; i < page.sections().size(); i++)
<section id="part-${i}">
<h2>${page.sections().get(i).title()}</h2>
@template.blocks(blocks = page.sections().get(i).blocks())
</section>
@endfor
</main>
<script>$unsafe{script}</script>
</body>
</html>
