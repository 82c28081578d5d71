Require Import ZArith Reals ClassicalDedekindReals.

(* Coq's own integers and reals, under names that leave Z and R free for the statement. *)
Notation integer := BinNums.Z.
Notation real := Rdefinitions.R.
Record complex : Set := { re : real; im : real }.

Local Open Scope R_scope.
Definition of_real (x : real) := {| re := x; im := 0 |}.
Definition of_integer (n : integer) := of_real (IZR n).
Definition plus (x y : complex) := {| re := re x + re y; im := im x + im y |}.
Definition minus (x y : complex) := {| re := re x - re y; im := im x - im y |}.
Definition opposite (x : complex) := {| re := - re x; im := - im x |}.
Definition times (x y : complex) := {| re := re x * re y - im x * im y; im := re x * im y + im x * re y |}.
Definition conjugate (x : complex) := {| re := re x; im := - im x |}.
Definition abs2 (x : complex) : real := re x * re x + im x * im x.
(* xi^a, where xi = cos (2 pi / q) + i sin (2 pi / q). *)
Definition root (q a : integer) := {| re := cos (2 * PI * IZR a / IZR q); im := sin (2 * PI * IZR a / IZR q) |}.

Local Open Scope Z_scope.
(* 1 if P holds, and otherwise 0. *)
Definition indicator (P : Prop) : integer := if sig_not_dec P then 1 else 0.
(* f a, ..., f (a + n - 1), combined by op. So a sum runs over a <= i < b, and is 0 if b <= a. *)
Fixpoint combined {A} (op : A -> A -> A) (start : A) (f : integer -> A) (a : integer) (n : nat) : A :=
  match n with O => start | S m => op (combined op start f a m) (f (a + Z.of_nat m)) end.
Definition sum a b f := combined plus (of_integer 0) f a (Z.to_nat (b - a)).
Definition sum_real a b f := combined Rplus 0%R f a (Z.to_nat (b - a)).
Definition sum_integer a b f := combined Z.add 0 f a (Z.to_nat (b - a)).
(* A power is 1 if its exponent is not positive. On integers, a / d rounds down. *)
Definition power (x : complex) n := combined times (of_integer 1) (fun _ => x) 0 (Z.to_nat n).
Notation "b ** n" := (b ^ Z.max 0 n) (at level 30, right associativity) : Z_scope.
(* Digit l of x in base b. Digit 1 is the least significant. *)
Definition digit (b x l : integer) := (x / b ** (l - 1)) mod b.

Declare Scope complex_scope.
Delimit Scope complex_scope with C.
Bind Scope complex_scope with complex.
Infix "+" := plus : complex_scope.
Infix "-" := minus : complex_scope.
Infix "*" := times : complex_scope.
Notation "- x" := (opposite x) : complex_scope.
