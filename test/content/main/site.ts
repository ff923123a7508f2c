// Pages for tests of the main content: a site's furniture, and text in several languages.

export const repeat = (count, make) => Array.from({ length: count }, (_, at) => make(at + 1)).join('');
export const links = (count, label) =>
  `<ul>${repeat(count, (n) => `<li><a href="/${label}/${n}">${label} ${n}</a></li>`)}</ul>`;
export const page = (title, body, head = '') =>
  `<!doctype html><html><head><title>${title}</title>${head}</head><body>${body}</body></html>`;

export const LANGUAGES = {
  English: {
    title: 'The ferry returns after a winter in dock',
    heading: 'What the repairs cost',
    sentences: [
      'The ferry left the yard on Tuesday, after four months in which its hull was stripped and painted.',
      'Islanders had made do with a smaller boat, which could not carry cars or livestock.',
      'The council says that the work should keep the vessel in service for another ten years.',
      'Fares will stay as they are until the autumn, when the whole timetable is to be reviewed.',
      'Several shopkeepers said that trade had fallen by a third while the crossing was closed.',
    ],
    comment: 'I have taken that boat for twenty years, and I think it is a disgrace that we had to wait so long!',
    teaser: 'A new bridge has been promised for decades, but the money has never been found',
    menu: 'Section',
    rights: 'All rights reserved by the publisher.',
  },
  German: {
    title: 'Die Fähre kehrt nach dem Winter zurück',
    heading: 'Was die Reparatur kostete',
    sentences: [
      'Die Fähre verließ am Dienstag die Werft, nachdem ihr Rumpf vier Monate lang überholt worden war.',
      'Die Insulaner mussten sich mit einem kleineren Boot begnügen, das keine Autos befördern konnte.',
      'Nach Angaben der Gemeinde soll das Schiff nun weitere zehn Jahre im Dienst bleiben.',
      'Die Fahrpreise bleiben bis zum Herbst unverändert, dann wird der ganze Fahrplan überprüft.',
      'Mehrere Händler berichteten, ihr Umsatz sei in dieser Zeit um ein Drittel gesunken.',
    ],
    comment:
      'Ich fahre seit zwanzig Jahren mit diesem Schiff und finde es eine Schande, dass wir so lange warten mussten!',
    teaser: 'Eine neue Brücke wird seit Jahrzehnten versprochen, doch das Geld fehlt bis heute',
    menu: 'Ressort',
    rights: 'Alle Rechte liegen beim Verlag.',
  },
  Russian: {
    title: 'Паром вернулся на линию после зимнего ремонта',
    heading: 'Во что обошёлся ремонт',
    sentences: [
      'Во вторник паром покинул верфь, где четыре месяца очищали и красили его корпус.',
      'Жителям острова приходилось пользоваться катером, который не мог перевозить машины.',
      'В администрации считают, что после ремонта судно прослужит ещё десять лет.',
      'Цены на билеты не изменятся до осени, когда будет пересмотрено всё расписание.',
      'Несколько торговцев рассказали, что за это время их выручка упала на треть.',
    ],
    comment: 'Я двадцать лет езжу на этом пароме и считаю позором, что нам пришлось так долго ждать!',
    teaser: 'Новый мост обещают уже несколько десятилетий, но денег на него так и не нашли',
    menu: 'Раздел',
    rights: 'Все права принадлежат издателю.',
  },
  Japanese: {
    title: '冬の修理を終えてフェリーが運航を再開',
    heading: '修理にかかった費用',
    sentences: [
      'フェリーは火曜日、四か月にわたる船体の修理と塗装を終えて造船所を出た。',
      '島の住民はその間、車や家畜を運べない小さな船を使うしかなかった。',
      '町によると、今回の工事で船はあと十年ほど使える見込みだという。',
      '運賃は秋まで据え置かれ、その後に時刻表の全体が見直される予定だ。',
      '商店主の何人かは、航路が止まっている間に売り上げが三割減ったと話した。',
    ],
    comment: '二十年この船に乗っていますが、こんなに待たされたのは本当にひどいと思います！',
    teaser: '新しい橋は何十年も前から約束されているが、予算のめどは立っていない',
    menu: '特集',
    rights: '無断転載を禁じます。',
  },
  Chinese: {
    title: '渡轮结束冬季维修恢复航行',
    heading: '维修花了多少钱',
    sentences: [
      '经过四个月的船体除锈和喷漆，渡轮于星期二驶离了船厂。',
      '在此期间，岛上居民只能乘坐一艘无法运载汽车和牲畜的小船。',
      '当地政府表示，这次维修可以让这艘船再服役十年左右。',
      '票价在秋季之前保持不变，届时整个时刻表将重新审定。',
      '几位店主说，停航期间他们的生意减少了大约三分之一。',
    ],
    comment: '我坐这条船已经二十年了，让我们等这么久实在是太不像话了！',
    teaser: '新大桥已经许诺了几十年，可是资金始终没有着落',
    menu: '频道',
    rights: '版权所有，不得转载。',
  },
  Arabic: {
    title: 'العبارة تعود إلى العمل بعد صيانة الشتاء',
    heading: 'كم كلفت الصيانة',
    sentences: [
      'غادرت العبارة حوض السفن يوم الثلاثاء، بعد أربعة أشهر من تنظيف هيكلها وطلائه.',
      'واضطر سكان الجزيرة إلى استخدام قارب أصغر، لا يستطيع نقل السيارات أو الماشية.',
      'وتقول البلدية إن هذه الأعمال ستبقي السفينة في الخدمة عشر سنوات أخرى.',
      'وستبقى الأسعار على حالها حتى الخريف، حين يعاد النظر في جدول الرحلات كله.',
      'وقال عدد من التجار إن مبيعاتهم تراجعت بمقدار الثلث خلال فترة التوقف.',
    ],
    comment: 'أركب هذه العبارة منذ عشرين عاما، وأرى أن انتظارنا كل هذه المدة أمر مخجل حقا!',
    teaser: 'وعدت السلطات بجسر جديد منذ عقود، لكن المال لم يتوفر حتى الآن',
    menu: 'قسم',
    rights: 'جميع الحقوق محفوظة للناشر.',
  },
};

/** Three sentences and a mark, such as `P4.`, to find the paragraph by. */
export const paragraph = ({ sentences }, n) =>
  `P${n}. ${[0, 1, 2].map((step) => sentences[(n + step * (1 + (n % 3))) % 5]).join(' ')}`;

export const paragraphs = (language, from, count) =>
  repeat(count, (n) => `<p>${paragraph(language, from + n - 1)}</p>`);

/** A site's menus, side column and footer around a main column. Too much for the page to count as short. */
export const inSite = ({ menu, rights, teaser }, column) => `
  <div class="site-header"><a class="logo" href="/">Harbour Post</a><div class="menu">${links(50, menu)}</div></div>
  <div class="columns"><div class="column">${column}</div>
  <div class="sidebar">${repeat(6, (n) => `<div class="item"><a href="/story/${n}">${teaser} S${n}</a></div>`)}</div></div>
  <div class="site-footer">${links(30, `${menu}-F`)}<p>© Harbour Post. ${rights}</p></div>`;

/** A news story with related stories and readers' comments under it. `insert` goes between its paragraphs. */
export const newsPage = (language, insert = '') =>
  page(
    `${language.title} | Harbour Post`,
    inSite(
      language,
      `<div class="story"><h1>${language.title}</h1><div class="story-text">${paragraphs(language, 1, 4)}${insert}
       ${paragraphs(language, 5, 1)}<h2>${language.heading}</h2>${paragraphs(language, 6, 3)}</div></div>
       <div class="related">${repeat(4, (n) => `<div class="card"><h3><a href="/r/${n}">${language.teaser} R${n}</a></h3><p>${language.teaser}…</p></div>`)}</div>
       <div id="comments">${repeat(25, (n) => `<div class="comment"><div class="name">reader${n}</div><div class="text"><p>C${n}. ${language.comment} ${language.sentences[n % 5]}</p></div></div>`)}</div>`,
    ),
    '<meta property="og:type" content="article">',
  );
