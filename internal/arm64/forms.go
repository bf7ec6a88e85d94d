package arm64

import "math/bits"

// form is an instruction with all its operands zero, and the fields that they go in.
type form struct {
	bits   uint32
	fields []field
}

type field struct{ shift, width uint8 }

// The layouts, in the order of a listing: d is the result, or what a store stores.
var (
	rd, rn, rm = field{0, 5}, field{5, 5}, field{16, 5}

	dn        = []field{rd, rn}
	dnm       = []field{rd, rn, rm}
	dnma      = []field{rd, rn, rm, {10, 5}}
	dnmShift  = []field{rd, rn, rm, {10, 6}}
	dnmIf     = []field{rd, rn, rm, {12, 4}}
	dnImm12   = []field{rd, rn, {10, 12}}
	dnImm13   = []field{rd, rn, {10, 13}} // see arithmeticImmediate
	dnBits    = []field{rd, rn, {16, 5}, {10, 5}}
	dnCount32 = []field{rd, rn, {16, 5}} // a shift right holds the lane's width less the count
	dnCount64 = []field{rd, rn, {16, 6}}
	dImm16    = []field{rd, {5, 16}, {21, 1}} // the last says which half
)

// Integer forms, of 32 bits unless they say otherwise; see wide.
var (
	add     = form{0x0B000000, dnmShift}
	sub     = form{0x4B000000, dnm}
	subs    = form{0x6B000000, dnm}
	and     = form{0x0A000000, dnm}
	bic     = form{0x0A200000, dnm}
	bicSign = form{0x0AA07C00, dnm} // clears every bit if the last operand is negative
	orr     = form{0x2A000000, dnm}
	eor     = form{0x4A000000, dnm}
	mul     = form{0x1B007C00, dnm}
	madd    = form{0x1B000000, dnma}
	umull   = form{0x9BA07C00, dnm}
	sdiv    = form{0x1AC00C00, dnm}
	lslv    = form{0x1AC02000, dnm}
	lsrv    = form{0x1AC02400, dnm}
	asrv    = form{0x1AC02800, dnm}
	rev     = form{0x5AC00800, dn}
	extr    = form{0x13800000, dnmShift}
	ubfm    = form{0x53000000, dnBits}
	sbfm    = form{0x13000000, dnBits}
	topHalf = form{0xD360FC00, dn}
	csel    = form{0x1A800000, dnmIf}
	csinc   = form{0x1A800400, dnmIf}
	csneg   = form{0x5A800400, dnmIf}
	movz    = form{0x52800000, dImm16}
	movn    = form{0x12800000, dImm16}
	movk    = form{0x72800000, dImm16}

	// In these, register 31 may be the stack pointer and not zero.
	addImm  = form{0x11000000, dnImm13}
	subImm  = form{0x51000000, dnImm13}
	addsImm = form{0x31000000, dnImm13}
	subsImm = form{0x71000000, dnImm13}
	andImm  = form{0x12000000, dnImm12} // see logicalImmediate
	orrImm  = form{0x32000000, dnImm12}
	eorImm  = form{0x52000000, dnImm12}
)

// Loads at an offset that counts items; see store, indexed and unscaled.
var (
	ldrb = form{0x39400000, dnImm12}
	ldrw = form{0xB9400000, dnImm12}
	ldrx = form{0xF9400000, dnImm12}
	ldrs = form{0xBD400000, dnImm12}
	ldrd = form{0xFD400000, dnImm12}
	ldrq = form{0x3DC00000, dnImm12}
)

// Jumps. Distances are filled in by Finish.
var (
	jump   = form{0x14000000, nil}
	bl     = form{0x94000000, nil}
	jumpIf = form{0x54000000, []field{{0, 4}}}
	cbz    = form{0xB4000000, []field{rd}}
	cbnz   = form{0xB5000000, []field{rd}}
	br     = form{0xD61F0000, []field{rn}}
	ret    = form{0xD65F03C0, nil}
	adrp   = form{0x90000000, []field{rd}}
	nop    = form{0xD503201F, nil}
)

// Forms on scalar decimals.
var (
	fadd    = form{0x1E602800, dnm}
	fsub    = form{0x1E603800, dnm}
	fmul    = form{0x1E600800, dnm}
	fdiv    = form{0x1E601800, dnm}
	fmin    = form{0x1E605800, dnm}
	fmax    = form{0x1E604800, dnm}
	fminnm  = form{0x1E607800, dnm}
	fmaxnm  = form{0x1E606800, dnm}
	fmadd   = form{0x1F400000, dnma}
	fsqrt   = form{0x1E61C000, dn}
	frintm  = form{0x1E654000, dn}
	fcmp    = form{0x1E602000, []field{rn, rm}}
	fcsel   = form{0x1E600C00, dnmIf}
	scvtf   = form{0x1E620000, dn}
	fcvtzs  = form{0x1E780000, dn}
	fmovOut = form{0x9E660000, dn}
)

// Forms on vectors: of bytes (16b), halves of Ints (8h), Ints (4s) or Decs (2d). See
// upper for those that widen or narrow.
var (
	and16b  = form{0x4E201C00, dnm}
	bic16b  = form{0x4E601C00, dnm}
	orr16b  = form{0x4EA01C00, dnm}
	eor16b  = form{0x6E201C00, dnm}
	bsl16b  = form{0x6E601C00, dnm}
	bit16b  = form{0x6EA01C00, dnm}
	bif16b  = form{0x6EE01C00, dnm}
	not16b  = form{0x6E205800, dn}
	tbl16b  = form{0x4E000000, dnm}
	rev16b  = form{0x6E200800, dn} // within each Int
	trn16b  = form{0x4E002800, dnm}
	zero16b = form{0x4F00E400, []field{rd}}

	trn8h  = form{0x4E402800, dnm}
	even8h = form{0x4E401800, dnm}

	add4s   = form{0x4EA08400, dnm}
	sub4s   = form{0x6EA08400, dnm}
	mul4s   = form{0x4EA09C00, dnm}
	mla4s   = form{0x4EA09400, dnm}
	smin4s  = form{0x4EA06C00, dnm}
	smax4s  = form{0x4EA06400, dnm}
	umaxp4s = form{0x6EA0A400, dnm}
	abs4s   = form{0x4EA0B800, dn}
	neg4s   = form{0x6EA0B800, dn}
	ushl4s  = form{0x6EA04400, dnm}
	sshl4s  = form{0x4EA04400, dnm}
	shl4s   = form{0x4F205400, dnCount32}
	ushr4s  = form{0x6F200400, dnCount32}
	sshr4s  = form{0x4F200400, dnCount32}
	cmeq4s  = form{0x6EA08C00, dnm}
	cmgt4s  = form{0x4EA03400, dnm}
	cmhi4s  = form{0x6EA03400, dnm}
	even4s  = form{0x4E801800, dnm}
	odd4s   = form{0x4E805800, dnm}
	dup4s   = form{0x4E040C00, dn}
	ld1r4s  = form{0x4D40C800, dn}
	umov4s  = form{0x0E043C00, []field{rd, rn, {19, 2}}}
	ld1Lane = form{0x0D408000, []field{rd, rn, {30, 1}, {12, 1}}} // of Ints: which half, and which lane of it

	add2d    = form{0x4EE08400, dnm}
	shl2d    = form{0x4F405400, dnCount64}
	ushr2d   = form{0x6F400400, dnCount64}
	fadd2d   = form{0x4E60D400, dnm}
	fsub2d   = form{0x4EE0D400, dnm}
	fmul2d   = form{0x6E60DC00, dnm}
	fdiv2d   = form{0x6E60FC00, dnm}
	fmin2d   = form{0x4EE0F400, dnm}
	fmax2d   = form{0x4E60F400, dnm}
	fminnm2d = form{0x4EE0C400, dnm}
	fmaxnm2d = form{0x4E60C400, dnm}
	fmla2d   = form{0x4E60CC00, dnm}
	fsqrt2d  = form{0x6EE1F800, dn}
	frintm2d = form{0x4E619800, dn}
	fcmeq2d  = form{0x4E60E400, dnm}
	fcmge2d  = form{0x6E60E400, dnm}
	fcmgt2d  = form{0x6EE0E400, dnm}
	scvtf2d  = form{0x4E61D800, dn}
	fcvtzs2d = form{0x4EE1B800, dn}
	dup2d    = form{0x4E080400, dn}
	ld1r2d   = form{0x4D40CC00, dn}
	ld1High  = form{0x4D408400, dn}

	sxtl2d   = form{0x0F20A400, dn}
	umull2d  = form{0x2EA0C000, dnm}
	sqxtn4h  = form{0x0E614800, dn}
	sqxtun8b = form{0x2E212800, dn}
)

// wide returns the 64-bit variant of an integer form.
func (f form) wide() form { return form{f.bits | 1<<31, f.fields} }

// upper returns the variant of a widening form that reads the upper half of its
// operands, or of a narrowing one that writes the upper half of its result.
func (f form) upper() form { return form{f.bits | 1<<30, f.fields} }

// store returns the store that matches a load.
func (f form) store() form { return form{f.bits &^ (1 << 22), f.fields} }

// indexed returns the variant of a load or store that counts items in a register.
func (f form) indexed() form { return form{f.bits&^(1<<24) | 0x207800, dnm} }

// unscaled returns the variant of a load or store whose offset counts up to 255 bytes.
func (f form) unscaled() form { return form{f.bits &^ (1 << 24), []field{rd, rn, {12, 8}}} }

// scale returns the size of the items of a load or store, as a shift.
func (f form) scale() int { return int(f.bits>>30 | f.bits>>23&1<<2) }

// condition is a test of the flags. Its lowest bit negates it.
type condition int

const (
	equal       condition = 0x0
	notEqual    condition = 0x1
	below       condition = 0x3
	negative    condition = 0x4 // after fcmp: less, and neither is NaN
	belowOrSame condition = 0x9 // after fcmp: less or equal, likewise
	less        condition = 0xB
)

// is returns the field for the condition coming out as given.
func (c condition) is(outcome bool) int {
	if outcome {
		return int(c)
	}
	return int(c ^ 1)
}

// arithmeticImmediate returns the field for k: twelve bits, perhaps shifted by twelve.
func arithmeticImmediate(k int) (int, bool) {
	if k&^0xFFF == 0 {
		return k, true
	}
	return 1<<12 | k>>12, k&^0xFFF000 == 0
}

// logicalImmediate returns the field for k, which must repeat one rotated run of ones.
func logicalImmediate(k uint32) (int, bool) {
	if k == 0 || ^k == 0 {
		return 0, false
	}
	period := 32
	for bits.RotateLeft32(k, period/2) == k {
		period /= 2
	}
	start, ones := bits.TrailingZeros32(k&^bits.RotateLeft32(k, 1)), bits.OnesCount32(k)*period/32
	oneRun := bits.TrailingZeros32(^bits.RotateLeft32(k, -start)) == ones
	return -start&(period-1)<<6 | -2*period&63 | (ones - 1), oneRun
}
