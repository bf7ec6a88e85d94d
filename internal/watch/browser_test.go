package watch

import (
	"context"
	"fmt"
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/rcimg/rcimg/kernels"
)

// page is the preview, open in headless Chromium.
type page struct {
	t   testing.TB
	ctx context.Context
}

func open(t testing.TB, url string) page {
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not installed")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.NoSandbox,
		chromedp.Flag("no-proxy-server", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
	ctx, closeBrowser := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(closeBrowser)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	p := page{t, ctx}
	p.do(chromedp.EmulateViewport(1280, 800), chromedp.Navigate(url))
	return p
}

func (p page) do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	must(p.t, chromedp.Do(p.ctx, steps...))
}

// eval returns the value of a script, in which $ finds an element by its id.
func (p page) eval(script string) string {
	p.t.Helper()
	text, err := chromedp.Run(p.ctx, chromedp.Evaluate[string]("{const $ = id => document.getElementById(id); String("+script+")}"))
	must(p.t, err)
	return text
}

func eventually(ready func() bool) bool {
	for deadline := time.Now().Add(30 * time.Second); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if ready() {
			return true
		}
	}
	return false
}

func (p page) await(script, part string) {
	p.t.Helper()
	if !eventually(func() bool { return strings.Contains(p.eval(script), part) }) {
		p.t.Fatalf("%s is %q, without %q", script, p.eval(script), part)
	}
}

func (p page) awaitCorner(rgba string) {
	p.t.Helper()
	p.await(`$('after').getContext('2d').getImageData(0, 0, 1, 1).data`, rgba)
}

// place returns where a point of a picture 256 wide is in the window.
func (p page) place(x, y float64) (float64, float64) {
	var left, top, width float64
	fmt.Sscan(p.eval(`(b => [b.left, b.top, b.width].join(' '))($('frame').getBoundingClientRect())`), &left, &top, &width)
	return left + x*width/256, top + y*width/256
}

// photograph saves a screenshot, if RCIMG_SCREENSHOTS names a folder.
func (p page) photograph(name string) {
	if dir := os.Getenv("RCIMG_SCREENSHOTS"); dir != "" {
		file, err := chromedp.Run(p.ctx, chromedp.CaptureScreenshot())
		must(p.t, err)
		must(p.t, os.WriteFile(filepath.Join(dir, name), file, 0o666))
	}
}

const pageKernel = `REBOL [
    Title: "<b>Blue</b>"
    Params: [
        blue: 100 [0 255] "<img src=x> is text"  gain: 1.0  solid: true
        tint: 255.128.0  mode: fast [fast best]  matrix: [1 2 1]
    ]
]
pixel: rebcode [b a] [
    set b blue
    sett solid  iff [set b 0  set a 0]
]`

func TestPage(t *testing.T) {
	f := start(t, pageKernel, image.Pt(256, 200), 0)
	p := open(t, f.url)
	p.awaitCorner("0,0,100,255")
	p.await(`$('title').textContent + $('params').textContent`, "<b>Blue</b>blue<img src=x> is text")
	p.await(`$('status').textContent`, "256×200 in ")

	p.eval(`(s => { s.value = 200; s.dispatchEvent(new Event('input')); })(document.querySelector('input[type=range]'))`)
	p.awaitCorner("0,0,200,255")
	p.await(`$('command').textContent + $('param-blue').value`, "[blue=200]200")

	p.do(chromedp.MouseEvent("mouseMoved", 0, 0))
	x, y := p.place(180.5, 50.5)
	p.do(chromedp.MouseEvent("mouseMoved", x, y), chromedp.MouseClickXY(x, y))
	p.await(`$('pixel').textContent`, "x 180  y 50\nbefore  r 180  g  50  b   0  a 255\nafter   r 180  g  50  b 200  a 255")

	p.await(`$('trace').textContent`, "set b blue                b: 200")
	p.await(`$('trace').textContent`, "result  r 180  g 50  b 200  a 255")

	from, _ := p.place(64, 0)
	to, _ := p.place(128, 0)
	p.do(chromedp.DragAndDropXY(from, y, to, y))
	p.await(`$('divider').ariaValueNow`, "50")
	p.photograph("page.png")
	p.do(chromedp.Click("#zoom-one"), chromedp.Click("#zoom-in"))
	p.await(`$('frame').offsetWidth + ' ' + $('zoom').value`, "512 200%")
	p.do(chromedp.Click("#zoom-out"), chromedp.Click("#zoom-out"), chromedp.Click("#zoom-out"))
	p.do(chromedp.MouseClickXY(p.place(203.5, 103.5)))
	p.await(`$('trace').textContent`, "pixel at 203,103")
	p.do(chromedp.Click("#zoom-fit"))

	downloads := t.TempDir()
	_, err := chromedp.CallBrowser(p.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: downloads})
	must(t, err)
	p.do(chromedp.Click("#download"))
	if !eventually(func() bool {
		file, _ := os.ReadFile(filepath.Join(downloads, "out.png"))
		return string(file) == string(f.get("/download"))
	}) {
		t.Error("out.png did not arrive")
	}

	f.save("k.r", strings.Replace(pageKernel, "set b blue", "set b blue  oops <script>", 1))
	p.await(`!$('error').hidden && $('error').textContent`, "set b blue  oops <script>")
	p.awaitCorner("0,0,200,255")
	p.photograph("error.png")

	f.save("k.r", pageKernel)
	p.await(`$('error').hidden`, "true")
	p.do(chromedp.Click("#param-solid"))
	p.awaitCorner("0,0,0,0")
	p.do(chromedp.Click("#reset"))
	p.awaitCorner("0,0,100,255")
	p.await(`[$('param-blue').value, $('param-solid').checked]`, "100,true")
}

// BenchmarkSaveToScreen is the wait after saving blur, with a 2-megapixel picture.
func BenchmarkSaveToScreen(b *testing.B) {
	blur, err := kernels.Lookup("blur")
	must(b, err)
	f := start(b, blur.Text(), image.Pt(1732, 1155), 0)
	p := open(b, f.url)
	p.await(`'picture' in $('after').dataset`, "true")
	for b.Loop() {
		// Asking the page again and again would slow it.
		p.eval(`window.drawn = new Promise((done, fail) => {
			new MutationObserver(() => requestAnimationFrame(() => done())).observe($('after'), {attributeFilter: ['data-picture']});
			setTimeout(fail, 30000);
		})`)
		f.save("k.r", blur.Text())
		p.do(chromedp.Evaluate[chromedp.Void]("drawn", chromedp.EvalAwaitPromise))
	}
}
