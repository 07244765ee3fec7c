import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { openPage, shoot, startBrowser, startService } from "./support.js";

const LABELS = [
  "Check whether the customer has already paid for the whole order",
  "WWWW MMMM\nwide @ letters\nÅngström",
  "Проверить, оплачен ли заказ полностью и вовремя",
  "お客様がご注文の代金をすでにお支払い済みかどうかを確認する",
  "🚀 Ship 👨‍👩‍👧 🇯🇵 ❤️",
  "🎉🎉🎉🎉🎉🎉",
];

let service, browser;
before(async () => ([service, browser] = await Promise.all([startService(), startBrowser()])));
after(() => Promise.all([service.stop(), browser.close()]));

for (const options of [{}, { fontSize: 22, theme: "dark" }]) {
  test(`measured labels fit their shapes with ${JSON.stringify(options)}`, async () => {
    const shapes = ["box", "rounded", "ellipse", "diamond"];
    const colors = [undefined, { fill: "gold" }, { fill: "#234", stroke: "teal" }];
    const nodes = LABELS.flatMap((label, row) => shapes.map((shape) => ({ id: `${shape} ${row}`, label, shape, colors: colors[row] })));
    const edges = nodes.slice(4).map(({ id }, place) => ({ source: nodes[place].id, target: id, colors: { stroke: place % 5 ? undefined : "crimson" } }));
    const response = await fetch(`${service.url}/v1/layout/flow?format=svg`, { method: "POST", body: JSON.stringify({ nodes, edges, options }) });
    const page = await openPage(browser, `${service.url}/healthz`);
    await page.goto("about:blank");
    await page.setContent(await response.text());
    const sticking = await page.locator(".node text").evaluateAll((lines) =>
      lines.filter((line) => {
        const [{ x, width }, baseline, size] = [line.getBBox(), line.y.baseVal[0].value, parseFloat(getComputedStyle(line).fontSize)];
        const corners = [x, x + width].flatMap((side) => [baseline - 0.8 * size, baseline + 0.2 * size].map((y) => new DOMPoint(side, y)));
        return !corners.every((corner) => line.parentNode.querySelector(".outline").isPointInFill(corner));
      }).map((line) => line.textContent),
    );
    assert.deepEqual(sticking, []);
    assert.equal(await page.locator(".node text").first().evaluate((line) => getComputedStyle(line).fontSize), `${options.fontSize ?? 14}px`);
    await shoot(page, `labels-${options.theme ?? "light"}`);
  });
}

/** A page with the SVG answers to these requests inlined. */
async function inlined(problem, requests, wrap = (pictures) => pictures.join("")) {
  const post = (request) => fetch(`${service.url}/v1/layout/${problem}?format=svg`, { method: "POST", body: JSON.stringify(request) });
  const pictures = await Promise.all(requests.map(async (request) => (await post(request)).text()));
  const page = await openPage(browser, "about:blank");
  await page.setContent(wrap(pictures));
  return page;
}

const SCRIPTS = {
  Arabic: "التحقق مما إذا كان العميل قد دفع الطلب بالكامل",
  Persian: "آیا مشتری هزینه سفارش را پرداخت کرده است",
  Hebrew: "בדוק אם הלקוח כבר שילם על ההזמנה",
  Hindi: "जाँचें कि ग्राहक ने पूरे ऑर्डर का भुगतान किया है",
  Bengali: "গ্রাহক সম্পূর্ণ মূল্য পরিশোধ করেছেন কিনা যাচাই করুন",
  Tamil: "வாடிக்கையாளர் பணம் செலுத்தினாரா என்று சரிபார்க்கவும்",
  Malayalam: "ഉപഭോക്താവ് പണം അടച്ചിട്ടുണ്ടോ എന്ന് പരിശോധിക്കുക",
  Telugu: "వినియోగదారు చెల్లించారో లేదో తనిఖీ చేయండి",
  Kannada: "ಗ್ರಾಹಕರು ಪಾವತಿಸಿದ್ದಾರೆಯೇ ಎಂದು ಪರಿಶೀಲಿಸಿ",
  Sinhala: "පාරිභෝගිකයා ගෙවා ඇත්දැයි පරීක්ෂා කරන්න",
  Thai: "ตรวจสอบว่าลูกค้าได้ชำระเงินสำหรับคำสั่งซื้อทั้งหมดเรียบร้อยแล้ว",
  Khmer: "ពិនិត្យមើលថាតើអតិថិជនបានបង់ប្រាក់ហើយឬនៅ",
  Burmese: "ဖောက်သည်ငွေပေးချေပြီးကြောင်းစစ်ဆေးပါ",
  Amharic: "ደንበኛው ክፍያውን መክፈሉን ያረጋግጡ",
  Armenian: "Ստուգել արդյոք պատվերը վճարված է",
  Georgian: "შეკვეთის გადახდის შემოწმება",
};

test("other scripts are measured about as wide as they are drawn", async () => {
  const PADDING = 24;
  const nodes = Object.entries(SCRIPTS).map(([id, label]) => ({ id, label }));
  const page = await inlined("flow", [{ nodes, options: { canvas: { width: 1000, height: 700 } } }]);
  const widths = await page.locator(".node").evaluateAll((all) =>
    all.map((node) => [node.dataset.id, node.firstChild.getBBox().width, Math.max(...[...node.querySelectorAll("text")].map((line) => line.getComputedTextLength()))]),
  );
  await shoot(page, "scripts");
  // Malayalam joins many letters into narrow ligatures, which widths by character cannot know.
  const widest = (script) => (script === "Malayalam" ? 1.3 : 1.15);
  const off = widths.map(([id, box, drawn]) => [id, (box - PADDING) / drawn]).filter(([id, ratio]) => ratio < 0.95 || ratio > widest(id));
  assert.deepEqual([widths.length, off], [nodes.length, []]);
});

for (const dir of ["ltr", "rtl"]) {
  test(`labels keep their own direction and place in a page that is ${dir}`, async () => {
    const sites = ["שלום PDF עולם!", "Hello עולם!"].flatMap((label, row) => [0, 300].map((x) => ({ id: `${row} ${x}`, label, x, y: 40 * row })));
    const page = await inlined("labels", [{ sites, options: { sides: ["left", "right"] } }], ([svg]) => `<div dir="${dir}">${svg}</div>`);
    const found = await page.locator(".label").evaluateAll((labels) =>
      labels.map((label) => {
        const [text, leader] = [label.querySelector("text"), label.querySelector(".leader").getBBox()];
        const [first, last] = [0, text.getNumberOfChars() - 1].map((place) => text.getExtentOfChar(place).x);
        const { x, width } = text.getBBox();
        return [last < first ? "rtl" : "ltr", x >= leader.x + leader.width || x + width <= leader.x];
      }),
    );
    assert.deepEqual(found, ["rtl", "rtl", "ltr", "ltr"].map((direction) => [direction, true]));
  });
}

test("hiding one inlined picture leaves another as it was", async () => {
  const request = { edges: [{ source: "a", target: "b" }] };
  const page = await inlined("flow", [request, request], ([first, second]) => `<div>${second}</div><div>${first}</div>`);
  const alone = await page.locator("svg").first().screenshot();
  await page.locator("div").first().evaluate((first) => (first.hidden = true));
  assert.ok(alone.equals(await page.locator("svg").last().screenshot()));
});
