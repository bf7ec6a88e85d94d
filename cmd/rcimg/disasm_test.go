package main

import (
	"strings"
	"testing"

	"github.com/rcimg/rcimg/internal/engine"
	"github.com/rcimg/rcimg/kernels"
)

const listedKernel = `REBOL [Params: [amount: 77]]
more: rebcode [v] [add.i v amount  return v]
pixel: rebcode [b] [
    apply b more [b]
]`

func TestByteCodeListing(t *testing.T) {
	enterScratch(t, map[string]string{"k.r": listedKernel})
	const want = `more: 16 bytes of byte code
; k.r:2: more: rebcode [v] [add.i v amount  return v]
      0  get-global %0 amount
      4  add.i v %0
      8  return v
     12  exit
`
	if got := succeed(t, "disasm", "k.r", "--function", "MORE").stdout; got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	wantText(t, succeed(t, "disasm", "k.r").stdout, want, "pixel: 12 bytes", "; k.r:4: apply b more [b]")
	wantText(t, rcimg(t, "disasm", "k.r", "--function", "less").stderr, "no rebcode function less: it has more, pixel")
	wantText(t, rcimg(t, "disasm", "k.r", "--ir", "--native").stderr, "not both")
	wantText(t, rcimg(t, "disasm", "k.r", "--ir", "--engine", "interp").stderr, "byte code only")
}

func TestCompiledListings(t *testing.T) {
	if bestEngine() < engine.Scalar {
		t.Skip("this processor has no machine code")
	}
	enterScratch(t, map[string]string{"k.r": listedKernel})
	adds := map[engine.Kind]string{engine.AVX2: "vpaddd ymm", engine.AVX512: "vpaddd zmm", engine.NEON: ".4s"}
	for _, kind := range engine.Available()[1:] {
		wantText(t, succeed(t, "disasm", "k.r", "--ir", "--set", "amount=123", "--engine", kind.String()).stdout,
			"more: compiled as part of pixel", "pixel: IR for "+kind.String(), "; k.r:2: more:", " 123")
		wantText(t, succeed(t, "disasm", "k.r", "--native", "--engine", kind.String()).stdout, "bytes of "+kind.String(), "; k.r:2: more:", adds[kind])
	}
	for _, source := range kernels.Library() {
		if listing := succeed(t, "disasm", source.Name, "--native").stdout; strings.Contains(listing, "  .byte") || strings.Contains(listing, "  .word") {
			t.Errorf("%s has code that was not decoded", source.Name)
		}
	}
}

// Nothing in the function's text says that repeat walks a vector. Given an integer, the add would fail.
func TestListingIsForTheArgumentsGiven(t *testing.T) {
	if bestEngine() < engine.Scalar {
		t.Skip("this processor has no machine code")
	}
	enterScratch(t, map[string]string{"k.r": `REBOL []
		total: rebcode [items /local item sum] [set sum 0.0  repeat item items [add.d sum item]  return sum]
		main: func [src] [total make vector! [decimal! 64 9]  src]`})
	wantText(t, succeed(t, "disasm", "k.r", "--ir").stdout, "ptr = param", "dec = phi")
}
