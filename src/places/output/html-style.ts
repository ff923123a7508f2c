export const STYLE = `
*{box-sizing:border-box}
body{margin:0 auto;padding:40px 24px;max-width:1120px;font:15px/1.5 system-ui,sans-serif;color:#1c2330;background:#fff}
h1{margin:0;font-size:28px;line-height:1.2;overflow-wrap:anywhere}
h2{margin:40px 0 2px;font-size:19px}
p{margin:4px 0 12px}
a{color:#1557b0}
.quiet,small{color:#5a6474}
small{display:block;font-size:13px;font-weight:400}
.counts{display:grid;grid-template-columns:repeat(auto-fit,minmax(150px,1fr));gap:12px;margin:24px 0}
.counts a{padding:14px 16px;border-radius:8px;color:inherit;text-decoration:none}
.counts b{display:block;font-size:30px;line-height:1.2}
.match{background:#dcf2e0}.differs{background:#ffd9d6}.only-in-list{background:#ffefc2}.only-on-site{background:#dbe9ff}.not-checked{background:#e6e8ec}
.warning{padding:10px 14px;border-left:4px solid #c98a00;background:#fff8e3;overflow-wrap:anywhere}
.phone{white-space:nowrap}
.unseen{color:#8a5a00}
table{width:100%;border-collapse:collapse;table-layout:fixed}
th,td{padding:8px 12px 8px 0;border-bottom:1px solid #e1e5eb;text-align:left;vertical-align:top;overflow-wrap:anywhere}
thead th{font-size:13px;color:#5a6474;border-bottom:2px solid #c8ced8}
.narrow{width:11em}
mark{padding:1px 2px;border-radius:3px;background:#ffd9d6;color:inherit}
summary{cursor:pointer;margin-bottom:8px;color:#1557b0}
footer{margin-top:40px;font-size:13px}
@media screen and (max-width:680px){
body{padding:24px 16px}h1{font-size:23px}
table,tbody,tr{display:block}thead,td:empty{display:none}
td{display:grid;grid-template-columns:7.5em minmax(0,1fr);padding:2px 0;border:0}
td::before{content:attr(data-label);color:#5a6474}
td:last-child{padding-bottom:10px}
td.first{display:block;padding:10px 0 4px;border-top:1px solid #e1e5eb;font-weight:600}td.first::before{content:none}
}
@media print{body{padding:0}tr{break-inside:avoid}*{print-color-adjust:exact}}
`;
