package amd64

import (
	"go/ast"
	"go/parser"
	"go/token"
	"testing"
)

// cases pairs each form with what the manuals say that it is: a mnemonic (after a bar,
// the one for 512 bits), then the operands in Intel's order.
//
// An operand is ib or id for an immediate of one or four bytes, or else a class, a dot
// and a field. The classes are b, d and q for integer registers of 1, 4 and 8 bytes, x
// for XMM, V for a whole vector, H for half of one, and k for a mask. The fields are:
//
//	r, v   the operands of those names
//	rm     a register or memory; rm4 if the memory is 4 bytes, whatever the class
//	R, M   rm as a register only, or as memory only
//	G      rm as memory with a vector index
//	i      the upper half of the immediate
//	mask   the mask that governs the instruction; mask? if there may be none
var cases = []formCase{
	{plain, movLoad, "mov d.r d.rm"},
	{plain, movLoad.wide(), "mov q.r q.rm"},
	{plain, movStore, "mov d.rm d.r"},
	{plain, movStore.wide(), "mov q.rm q.r"},
	{plain, movStore8, "mov b.rm b.r"},
	{plain, movImm, "mov d.rm id"},
	{plain, movzx8, "movzx d.r b.rm"},
	{plain, movsxd, "movsxd q.r d.rm"},
	{plain, lea, "lea d.r d.M0"},
	{plain, lea.wide(), "lea q.r q.M0"},
	{plain, imul, "imul d.r d.rm"},
	{plain, imul.wide(), "imul q.r q.rm"},
	{plain, imulImm, "imul d.r d.rm id"},
	{plain, test, "test d.rm d.r"},
	{plain, pop, "pop q.rm"},
	{plain, alu(opAdd), "add d.r d.rm"},
	{plain, alu(opAdd).wide(), "add q.r q.rm"},
	{plain, alu(opOr), "or d.r d.rm"},
	{plain, alu(opAnd), "and d.r d.rm"},
	{plain, alu(opSub), "sub d.r d.rm"},
	{plain, alu(opXor), "xor d.r d.rm"},
	{plain, alu(opCmp), "cmp d.r d.rm"},
	{plain, alu(opCmp).wide(), "cmp q.r q.rm"},
	{plain, cmov(negative), "cmovs d.r d.rm"},
	{plain, cmov(greater.is(false)).wide(), "cmovle q.r q.rm"},
	{plain, setFlag(below), "setb b.rm"},
	{plain.group(opAdd), aluGroup8, "add d.rm ib"},
	{plain.group(opSub), aluGroup8.wide(), "sub q.rm ib"},
	{plain.group(opCmp), aluGroup32, "cmp d.rm id"},
	{plain.group(opSub), aluGroup32.wide(), "sub q.rm id"},
	{plain.group(opShl), shiftGroup, "shl d.rm ib"},
	{plain.group(opShr), shiftGroup.wide(), "shr q.rm ib"},
	{plain.group(opSar), shiftGroup, "sar d.rm ib"},
	{plain.group(opNeg), unaryGroup, "neg d.rm"},
	{plain.group(opIdiv), unaryGroup, "idiv d.rm"},
	{plain.group(opJmp), branchGroup, "jmp q.rm"},
	{plain.group(opPush), branchGroup, "push q.rm"},
	{plain.group(opNearest), prefetch, "prefetcht0 b.M0"},

	{v128, shlx, "shlx d.r d.rm d.v"},
	{v128, shrx, "shrx d.r d.rm d.v"},
	{v128, sarx, "sarx d.r d.rm d.v"},
	{v128, rorx, "rorx d.r d.rm ib"},

	{every, vmovups, "vmovups V.r V.rm"},
	{every, vmovupsStore, "vmovups V.rm V.r"},
	{v128, vmovsd, "vmovsd x.r x.M8"},
	{v128, vmovsdStore, "vmovsd x.M8 x.r"},
	{v128, vmovdIn, "vmovd x.r d.rm"},
	{v128, vmovdOut, "vmovd d.rm x.r"},
	{v128, vmovqIn, "vmovq x.r q.rm"},
	{v128, vucomisd, "vucomisd x.r x.rm8"},
	{v128, vcvtsi2sd, "vcvtsi2sd x.r x.v d.rm"},
	{v128, vcvttsd2si, "vcvttsd2si d.r x.rm8"},
	{lanes, vcvtdq2pd, "vcvtdq2pd V.r H.rm"},
	{lanes, vcvttpd2dq, "vcvttpd2dq H.r V.rm"},
	{lanes, vpmovsxdq, "vpmovsxdq V.r H.rm"},
	{lanes, vpbroadcastd, "vpbroadcastd V.r x.rm4"},
	{v512, vbroadcastGPR, "vpbroadcastd V.r d.R"},
	{lanes, vbroadcastsd, "vbroadcastsd V.r x.rm8"},
	{v256, vextracti128, "vextracti128 H.R V.r ib"},
	{v512, vextracti64x4, "vextracti64x4 H.R V.r ib"},
	{v256, vinserti128, "vinserti128 V.r V.v H.R ib"},
	{v512, vinserti64x4, "vinserti64x4 V.r V.v H.R ib"},
	{v256, vpgatherdd, "vpgatherdd V.r V.G V.v"},
	{v512, vpgatherdd, "vpgatherdd V.r k.mask V.G"},
	{v256, vgatherdpd, "vgatherdpd V.r H.G V.v"},
	{v512, vgatherdpd, "vgatherdpd V.r k.mask H.G"},

	{lanes, vaddpd, "vaddpd V.r V.v V.rm"},
	{lanes, vmulpd, "vmulpd V.r V.v V.rm"},
	{lanes, vsubpd, "vsubpd V.r V.v V.rm"},
	{lanes, vminpd, "vminpd V.r V.v V.rm"},
	{lanes, vdivpd, "vdivpd V.r V.v V.rm"},
	{lanes, vmaxpd, "vmaxpd V.r V.v V.rm"},
	{lanes, vsqrtpd, "vsqrtpd V.r V.rm"},
	{v256, vcmppd, "vcmppd V.r V.v V.rm ib"},
	{v512, vcmppd, "vcmppd k.r V.v V.rm ib"},
	{lanes, vroundpd, "vroundpd|vrndscalepd V.r V.rm ib"},
	{lanes, vfmadd213pd, "vfmadd213pd V.r V.v V.rm"},
	{lanes, vfmadd132pd, "vfmadd132pd V.r V.v V.rm"},
	{lanes, vfmadd231pd, "vfmadd231pd V.r V.v V.rm"},
	{v128, vaddpd.scalar(), "vaddsd x.r x.v x.rm8"},
	{v128, vmulpd.scalar(), "vmulsd x.r x.v x.rm8"},
	{v128, vsubpd.scalar(), "vsubsd x.r x.v x.rm8"},
	{v128, vminpd.scalar(), "vminsd x.r x.v x.rm8"},
	{v128, vdivpd.scalar(), "vdivsd x.r x.v x.rm8"},
	{v128, vmaxpd.scalar(), "vmaxsd x.r x.v x.rm8"},
	{v128, vsqrtpd.scalar(), "vsqrtsd x.r x.v x.rm8"},
	{v128, vcmppd.scalar(), "vcmpsd x.r x.v x.rm8 ib"},
	{v128, vroundpd.scalar(), "vroundsd x.r x.v x.rm8 ib"},
	{v128, vfmadd213pd.scalar(), "vfmadd213sd x.r x.v x.rm8"},
	{v128, vfmadd132pd.scalar(), "vfmadd132sd x.r x.v x.rm8"},
	{v128, vfmadd231pd.scalar(), "vfmadd231sd x.r x.v x.rm8"},

	{every, vpand, "vpand|vpandd V.r V.v V.rm"},
	{every, vpandn, "vpandn|vpandnd V.r V.v V.rm"},
	{every, vpor, "vpor|vpord V.r V.v V.rm"},
	{every, vpxor, "vpxor|vpxord V.r V.v V.rm"},
	{lanes, vpaddd, "vpaddd V.r V.v V.rm"},
	{every, vpaddq, "vpaddq V.r V.v V.rm"},
	{lanes, vpsubd, "vpsubd V.r V.v V.rm"},
	{lanes, vpmulld, "vpmulld V.r V.v V.rm"},
	{lanes, vpmaddwd, "vpmaddwd V.r V.v V.rm"},
	{v512, vpdpwssd, "vpdpwssd V.r V.v V.rm"},
	{lanes, vpermd, "vpermd V.r V.v V.rm"},
	{v512, vpermi2b, "vpermi2b V.r V.v V.rm"},
	{lanes, vpmuludq, "vpmuludq V.r V.v V.rm"},
	{lanes, vpminsd, "vpminsd V.r V.v V.rm"},
	{lanes, vpmaxsd, "vpmaxsd V.r V.v V.rm"},
	{lanes, vpabsd, "vpabsd V.r V.rm"},
	{lanes, vpsllvd, "vpsllvd V.r V.v V.rm"},
	{lanes, vpsrlvd, "vpsrlvd V.r V.v V.rm"},
	{lanes, vpsravd, "vpsravd V.r V.v V.rm"},
	{lanes.group(laneShl), shift32, "vpslld V.v V.R ib"},
	{lanes.group(laneShr), shift32, "vpsrld V.v V.R ib"},
	{lanes.group(laneSar), shift32, "vpsrad V.v V.R ib"},
	{every.group(laneShl), shift64, "vpsllq V.v V.R ib"},
	{every.group(laneShr), shift64, "vpsrlq V.v V.R ib"},
	{lanes, vpshufb, "vpshufb V.r V.v V.rm"},
	{lanes, vpshufd, "vpshufd V.r V.rm ib"},
	{lanes, vshufps, "vshufps V.r V.v V.rm ib"},
	{lanes, vpermq, "vpermq V.r V.rm ib"},
	{lanes, vpackssdw, "vpackssdw V.r V.v V.rm"},
	{lanes, vpackuswb, "vpackuswb V.r V.v V.rm"},
	{v256, vpcmpeqd, "vpcmpeqd V.r V.v V.rm"},
	{v512, vpcmpeqd, "vpcmpeqd k.r V.v V.rm"},
	{v256, vpcmpgtd, "vpcmpgtd V.r V.v V.rm"},
	{v512, vpcmpgtd, "vpcmpgtd k.r V.v V.rm"},
	{v512, vpcmpud, "vpcmpud k.r k.mask? V.v V.rm ib"},
	{v256, vblendvps, "vblendvps V.r V.v V.rm V.i"},
	{v128, vblendvpd, "vblendvpd V.r V.v V.rm V.i"},
	{v512, vpblendmd, "vpblendmd V.r k.mask? V.v V.rm"},
	{v512, vpblendmq, "vpblendmq V.r k.mask? V.v V.rm"},
	{v256, vtestps, "vtestps V.r V.rm"},

	{v256, kandw, "kandw k.r k.v k.R"},
	{v256, kandnw, "kandnw k.r k.v k.R"},
	{v256, korw, "korw k.r k.v k.R"},
	{v256, kxnorw, "kxnorw k.r k.v k.R"},
	{v256, kunpckbw, "kunpckbw k.r k.v k.R"},
	{v128, knotw, "knotw k.r k.R"},
	{v128, ktestw, "ktestw k.r k.R"},
	{v128, ktestw.eight(), "ktestb k.r k.R"},
	{v128, kmovw, "kmovw k.r k.rm"},
	{v128, kmovwStore, "kmovw k.M k.r"},
	{v128, kmovwIn, "kmovw k.r d.R"},
	{v128, kshiftrw, "kshiftrw k.r k.R ib"},
}

func inspect(t *testing.T, file string, visit func(ast.Node)) {
	parsed, err := parser.ParseFile(token.NewFileSet(), file, nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	for n := range ast.Preorder(parsed) {
		visit(n)
	}
}

func TestEveryFormHasACase(t *testing.T) {
	named := map[string]bool{}
	inspect(t, "forms_test.go", func(n ast.Node) {
		if name, ok := n.(*ast.Ident); ok {
			named[name.Name] = true
		}
	})
	isForm := func(e ast.Expr) bool { name, ok := e.(*ast.Ident); return ok && name.Name == "form" }
	found := 0
	need := func(name *ast.Ident) {
		if found++; !named[name.Name] {
			t.Errorf("%s has no line in cases", name)
		}
	}
	inspect(t, "forms.go", func(n ast.Node) {
		switch n := n.(type) {
		case *ast.ValueSpec:
			for i, value := range n.Values {
				if literal, ok := value.(*ast.CompositeLit); ok && isForm(literal.Type) {
					need(n.Names[i])
				}
			}
		case *ast.FuncDecl:
			if results := n.Type.Results; results != nil && isForm(results.List[0].Type) {
				need(n.Name)
			}
		}
	})
	if found == 0 {
		t.Error("forms.go holds no forms")
	}
}
