"""Well-known English abbreviations, beside those that the text shows."""

from depparse.segment.statistics import CLOSING, LEADING, NUMBERED, PLAIN
from scripts.recipes.declaration import by_role

_BY_ROLE = {
    LEADING: """
        Mr Mrs Ms Mx Messrs Mme Mlle Dr Drs Prof Profs Rev Revd Fr Msgr Hon Rt Pres Gov Sen Sens
        Rep Reps Amb Atty Supt Insp Det Gen Brig Col Lt Lieut Maj Capt Cmdr Cdr Adm Sgt Cpl Pvt Pfc
        Mt Mts Ste Asst v vs cf viz e.g i.e approx ca incl excl esp Attn
    """,
    PLAIN: """
        Jr Sr Esq Ph.D St Ave Blvd Rd Ln Hwy Pkwy Sq Ft Apt Bldg Rm Dept Univ Inst Assn Assoc Natl
        Intl Inc Corp Co Cos Ltd Pty Bros Mfg Govt Jan Feb Apr Jun Jul Aug Sep Sept Oct Nov Dec Mon
        Tue Tues Thu Thur Thurs Fri Ala Ariz Calif Colo Conn Fla Ga Ind Kan Ky Md Mich Minn Mont Neb
        Nev Ore Mass Wash Ill Pa La Mo Del Tex Ark
        Okla Tenn Va Vt Wis Wyo Fed Civ Crim Evid Proc Supp Cir Ct Dist Stat Regs Amend Cong
        Sess Subd al ibid Ibid Id op cit seq pp vol vols eds edn ch chap chs eq eqs figs sect nos
        sp spp subsp var resp est dept govt misc anon tel ext oz lb lbs tsp tbsp Tbs qt pkg doz fl
        ft yd mi sq hr hrs mins secs wk wks yr yrs mos wt ht avg abbr obs transl illus fol
    """,
    CLOSING: "etc",
    NUMBERED: """
        No no Fig fig Sec Art art Ex Ref Refs Tab Par para Pt Op Ver Mar Sat Sun Wed App Reg Doc
        Ed Ser sec subsec cl pt ex ref reg p c b d r ll n
    """,
}
ABBREVIATIONS = by_role(_BY_ROLE)
