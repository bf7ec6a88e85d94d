package amd64

// form is one way to encode an instruction, as the processor manuals list it.
type form struct {
	name   string // as a disassembler prints it
	prefix byte   // 0, or the 66, F3 or F2 that is part of the opcode
	space  byte   // 0 for one-byte opcodes, else 1, 2 or 3 for 0F, 0F38 and 0F3A
	opcode byte
	flags  flags
}

type flags uint16

const (
	w1       flags = 1 << iota // W is 1
	evexW1                     // W is 1 under EVEX only
	imm8                       // a byte follows
	imm32                      // four bytes follow
	byteRegs                   // registers are their low bytes
	partial                    // a memory operand is less than a whole vector
)

// Forms with a ModRM byte and no VEX prefix. Those named for a group take the
// operation in place of a register.
var (
	movLoad     = form{"mov", 0, 0, 0x8B, 0}
	movStore    = form{"mov", 0, 0, 0x89, 0}
	movStore8   = form{"mov", 0, 0, 0x88, byteRegs}
	movImm      = form{"mov", 0, 0, 0xC7, imm32}
	movzx8      = form{"movzx", 0, 1, 0xB6, byteRegs}
	movsxd      = form{"movsxd", 0, 0, 0x63, w1}
	lea         = form{"lea", 0, 0, 0x8D, 0}
	imul        = form{"imul", 0, 1, 0xAF, 0}
	imulImm     = form{"imul", 0, 0, 0x69, imm32}
	test        = form{"test", 0, 0, 0x85, 0}
	prefetch    = form{"", 0, 1, 0x18, 0}
	aluGroup8   = form{"", 0, 0, 0x83, imm8}
	aluGroup32  = form{"", 0, 0, 0x81, imm32}
	shiftGroup  = form{"", 0, 0, 0xC1, imm8}
	unaryGroup  = form{"", 0, 0, 0xF7, 0}
	branchGroup = form{"", 0, 0, 0xFF, 0}
	pop         = form{"pop", 0, 0, 0x8F, 0}
)

// The operations of the groups.
const (
	opAdd, opOr, opAnd, opSub, opXor, opCmp = 0, 1, 4, 5, 6, 7
	opShl, opShr, opSar                     = 4, 5, 7
	opNeg, opIdiv                           = 3, 7
	opJmp, opPush                           = 4, 6
	opNearest                               = 1
	laneShr, laneSar, laneShl               = 2, 4, 6
)

func alu(op reg) form          { return form{"", 0, 0, byte(op)<<3 | 3, 0} }
func cmov(c condition) form    { return form{"", 0, 1, 0x40 | byte(c), 0} }
func setFlag(c condition) form { return form{"", 0, 1, 0x90 | byte(c), byteRegs} }

// wide returns the 64-bit variant of an integer form.
func (f form) wide() form {
	f.flags |= w1
	return f
}

// condition is a test of the flags. Its lowest bit negates it.
type condition byte

const (
	below        condition = 0x2
	aboveOrEqual condition = 0x3
	equal        condition = 0x4
	notEqual     condition = 0x5
	above        condition = 0x7
	negative     condition = 0x8
	less         condition = 0xC
	greater      condition = 0xF
)

func (c condition) is(outcome bool) condition {
	if outcome {
		return c
	}
	return c ^ 1
}

// Forms with a VEX prefix, or for 512 bits an EVEX prefix.
var (
	shlx = form{"shlx", 0x66, 2, 0xF7, 0}
	shrx = form{"shrx", 0xF2, 2, 0xF7, 0}
	sarx = form{"sarx", 0xF3, 2, 0xF7, 0}
	rorx = form{"rorx", 0xF2, 3, 0xF0, imm8}

	vmovups       = form{"vmovups", 0, 1, 0x10, 0}
	vmovupsStore  = form{"vmovups", 0, 1, 0x11, 0}
	vmovsd        = form{"vmovsd", 0xF2, 1, 0x10, 0}
	vmovsdStore   = form{"vmovsd", 0xF2, 1, 0x11, 0}
	vmovdIn       = form{"vmovd", 0x66, 1, 0x6E, 0}
	vmovdOut      = form{"vmovd", 0x66, 1, 0x7E, 0}
	vmovqIn       = form{"vmovq", 0x66, 1, 0x6E, w1}
	vucomisd      = form{"vucomisd", 0x66, 1, 0x2E, 0}
	vcvtsi2sd     = form{"vcvtsi2sd", 0xF2, 1, 0x2A, 0}
	vcvttsd2si    = form{"vcvttsd2si", 0xF2, 1, 0x2C, 0}
	vcvtdq2pd     = form{"vcvtdq2pd", 0xF3, 1, 0xE6, partial}
	vcvttpd2dq    = form{"vcvttpd2dq", 0x66, 1, 0xE6, evexW1}
	vpmovsxdq     = form{"vpmovsxdq", 0x66, 2, 0x25, partial}
	vpbroadcastd  = form{"vpbroadcastd", 0x66, 2, 0x58, partial}
	vbroadcastGPR = form{"vpbroadcastd", 0x66, 2, 0x7C, 0}
	vbroadcastsd  = form{"vbroadcastsd", 0x66, 2, 0x19, evexW1 | partial}
	vextracti128  = form{"vextracti128", 0x66, 3, 0x39, imm8}
	vextracti64x4 = form{"vextracti64x4", 0x66, 3, 0x3B, w1 | imm8}
	vinserti128   = form{"vinserti128", 0x66, 3, 0x38, imm8}
	vinserti64x4  = form{"vinserti64x4", 0x66, 3, 0x3A, w1 | imm8}
	vpgatherdd    = form{"vpgatherdd", 0x66, 2, 0x90, partial}
	vgatherdpd    = form{"vgatherdpd", 0x66, 2, 0x92, w1 | partial}

	// Decimal arithmetic, as packed; see scalar.
	vaddpd      = form{"vaddpd", 0x66, 1, 0x58, evexW1}
	vmulpd      = form{"vmulpd", 0x66, 1, 0x59, evexW1}
	vsubpd      = form{"vsubpd", 0x66, 1, 0x5C, evexW1}
	vminpd      = form{"vminpd", 0x66, 1, 0x5D, evexW1}
	vdivpd      = form{"vdivpd", 0x66, 1, 0x5E, evexW1}
	vmaxpd      = form{"vmaxpd", 0x66, 1, 0x5F, evexW1}
	vsqrtpd     = form{"vsqrtpd", 0x66, 1, 0x51, evexW1}
	vcmppd      = form{"vcmppd", 0x66, 1, 0xC2, evexW1 | imm8}
	vroundpd    = form{"vroundpd", 0x66, 3, 0x09, evexW1 | imm8}
	vfmadd213pd = form{"vfmadd213pd", 0x66, 2, 0xA8, w1}
	vfmadd132pd = form{"vfmadd132pd", 0x66, 2, 0x98, w1}
	vfmadd231pd = form{"vfmadd231pd", 0x66, 2, 0xB8, w1}

	vpand     = form{"vpand", 0x66, 1, 0xDB, 0}
	vpandn    = form{"vpandn", 0x66, 1, 0xDF, 0}
	vpor      = form{"vpor", 0x66, 1, 0xEB, 0}
	vpxor     = form{"vpxor", 0x66, 1, 0xEF, 0}
	vpaddd    = form{"vpaddd", 0x66, 1, 0xFE, 0}
	vpaddq    = form{"vpaddq", 0x66, 1, 0xD4, evexW1}
	vpsubd    = form{"vpsubd", 0x66, 1, 0xFA, 0}
	vpmulld   = form{"vpmulld", 0x66, 2, 0x40, 0}
	vpmaddwd  = form{"vpmaddwd", 0x66, 1, 0xF5, 0}
	vpdpwssd  = form{"vpdpwssd", 0x66, 2, 0x52, 0}
	vpermd    = form{"vpermd", 0x66, 2, 0x36, 0}
	vpermi2b  = form{"vpermi2b", 0x66, 2, 0x75, 0}
	vpmuludq  = form{"vpmuludq", 0x66, 1, 0xF4, evexW1}
	vpminsd   = form{"vpminsd", 0x66, 2, 0x39, 0}
	vpmaxsd   = form{"vpmaxsd", 0x66, 2, 0x3D, 0}
	vpabsd    = form{"vpabsd", 0x66, 2, 0x1E, 0}
	vpsllvd   = form{"vpsllvd", 0x66, 2, 0x47, 0}
	vpsrlvd   = form{"vpsrlvd", 0x66, 2, 0x45, 0}
	vpsravd   = form{"vpsravd", 0x66, 2, 0x46, 0}
	shift32   = form{"", 0x66, 1, 0x72, imm8} // a group; the result is the middle operand
	shift64   = form{"", 0x66, 1, 0x73, evexW1 | imm8}
	vpshufb   = form{"vpshufb", 0x66, 2, 0x00, 0}
	vpshufd   = form{"vpshufd", 0x66, 1, 0x70, imm8}
	vshufps   = form{"vshufps", 0, 1, 0xC6, imm8}
	vpermq    = form{"vpermq", 0x66, 3, 0x00, w1 | imm8}
	vpackssdw = form{"vpackssdw", 0x66, 1, 0x6B, 0}
	vpackuswb = form{"vpackuswb", 0x66, 1, 0x67, 0}
	vpcmpeqd  = form{"vpcmpeqd", 0x66, 1, 0x76, 0}
	vpcmpgtd  = form{"vpcmpgtd", 0x66, 1, 0x66, 0}
	vpcmpud   = form{"vpcmpud", 0x66, 3, 0x1E, imm8}
	vblendvps = form{"vblendvps", 0x66, 3, 0x4A, imm8} // the byte names the mask
	vblendvpd = form{"vblendvpd", 0x66, 3, 0x4B, imm8}
	vpblendmd = form{"vpblendmd", 0x66, 2, 0x64, 0}
	vpblendmq = form{"vpblendmq", 0x66, 2, 0x64, w1}
	vtestps   = form{"vtestps", 0x66, 2, 0x0E, 0}

	// Mask registers, sixteen bits at a time; see eight.
	kandw      = form{"kandw", 0, 1, 0x41, 0}
	kandnw     = form{"kandnw", 0, 1, 0x42, 0}
	korw       = form{"korw", 0, 1, 0x45, 0}
	kxnorw     = form{"kxnorw", 0, 1, 0x46, 0}
	knotw      = form{"knotw", 0, 1, 0x44, 0}
	ktestw     = form{"ktestw", 0, 1, 0x99, 0}
	kmovw      = form{"kmovw", 0, 1, 0x90, 0}
	kmovwStore = form{"kmovw", 0, 1, 0x91, 0}
	kmovwIn    = form{"kmovw", 0, 1, 0x92, 0}
	kunpckbw   = form{"kunpckbw", 0x66, 1, 0x4B, 0}
	kshiftrw   = form{"kshiftrw", 0x66, 3, 0x30, w1 | imm8}
)

// The predicates of vcmppd and vpcmpud, and the rounding of vroundpd.
const (
	isEqual, isLess, isLessOrEqual = 0, 1, 2
	roundDown                      = 9
)

// scalar returns the variant of a packed decimal form that works on the lowest lane.
func (f form) scalar() form {
	f.name, f.flags = f.name[:len(f.name)-2]+"sd", f.flags&^evexW1
	switch f.space {
	case 1:
		f.prefix = 0xF2
	case 2:
		f.opcode++
	default:
		f.opcode += 2
	}
	return f
}

// eight returns the variant of a mask form that looks at eight bits.
func (f form) eight() form {
	f.name, f.prefix = f.name[:len(f.name)-1]+"b", 0x66
	return f
}
