/** The street suffixes of USPS Publication 28, appendix C1, beyond those that every country's streets end in. */
export const USPS_SUFFIXES = `anx=annex,anex,annx arc=arcade byu=bayou,bayoo bch=beach bnd=bend blf=bluff,bluf blfs=bluffs
  btm=bottom,bottm br=branch,brnch brg=bridge,brdge brk=brook brks=brooks bg=burg bgs=burgs cp=camp,cmp
  cyn=canyon,canyn,cnyn cpe=cape ctrs=centers cirs=circles clf=cliff clfs=cliffs clb=club cmn=common cmns=commons
  cor=corner cors=corners crse=course cts=courts cv=cove cvs=coves crk=creek crst=crest xrd=crossroad xrds=crossroads
  curv=curve dl=dale dm=dam dv=divide,div,dvd drs=drives ests=estates ext=extension,extn,extnsn exts=extensions fls=falls
  fry=ferry,frry fld=field flds=fields flt=flat flts=flats frd=ford frds=fords frst=forest,forests frg=forge,forg
  frgs=forges frk=fork frks=forks gdn=garden,gardn,grden,grdn gtwy=gateway,gatewy,gatway,gtway gln=glen glns=glens
  grn=green grns=greens grvs=groves hbr=harbor,harbour,harb,harbr,hrbor hbrs=harbors hvn=haven hl=hill hls=hills
  holw=hollow,hllw,hollows,holws inlt=inlet is=island,islnd iss=islands,islnds isle=isles jct=junction,jction,jctn,junctn
  jcts=junctions,jctns ky=key kys=keys knl=knoll,knol knls=knolls lk=lake lks=lakes lndg=landing,lndng lgt=light
  lgts=lights lf=loaf lck=lock lcks=locks ldg=lodge,ldge,lodg loop=loops mnr=manor mnrs=manors mdw=meadow
  mdws=meadows,medows ml=mill mls=mills msn=mission,missn,mssn mtwy=motorway mtn=mountain,mntain,mntn,mountin,mtin
  mtns=mountains,mntns nck=neck orch=orchard,orchrd oval=ovl opas=overpass psge=passage path=paths pike=pikes pne=pine
  pnes=pines pln=plain plns=plains pts=points prt=port prts=ports pr=prairie,prr radl=radial,rad,radiel
  rnch=ranch,ranches,rnchs rpd=rapid rpds=rapids rst=rest rdg=ridge,rdge rdgs=ridges riv=river,rivr,rvr rds=roads
  shl=shoal shls=shoals shr=shore,shoar shrs=shores,shoars skwy=skyway spg=spring,spng,sprng spgs=springs,spngs,sprngs
  spur=spurs sqs=squares,sqrs sta=station,statn,stn stra=stravenue,strav,straven,stravn,strvn strm=stream,streme
  sts=streets smt=summit,sumit trwy=throughway trce=trace,traces trak=track,tracks,trk,trks trfy=trafficway
  tunl=tunnel,tunel,tunls,tunnels,tunnl upas=underpass un=union uns=unions vly=valley,vally,vlly vlys=valleys
  via=viaduct,vdct,viadct vw=view vws=views vlg=village,vill,villag,villg vlgs=villages vl=ville vis=vista,vist,vst,vsta
  walk=walks wl=well wls=wells`;

/** The parts of a building that appendix C2 lists without a number. */
export const USPS_PREMISES = 'bsmt=basement frnt=front lbby=lobby lowr=lower uppr=upper ofc=office ph=penthouse';

const SMALL =
  `one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen
  eighteen nineteen`.split(/\s+/);
const SMALL_ORDINALS = [
  ...'first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth'.split(' '),
  ...SMALL.slice(12).map((word) => `${word}th`),
];
const TENS = 'twenty thirty forty fifty sixty seventy eighty ninety'.split(' ');
const TENTHS = TENS.map((word) => word.replace(/y$/, 'ieth'));

const upTo99 = (small: string[], tens: string[]): string =>
  `(?:(?:${TENS.join('|')})[ -]?(?:${small.slice(0, 9).join('|')})|${[...tens, ...small.toReversed()].join('|')})`;

/** Sources of patterns for "Twenty-One" and "Twenty-First". */
export const CARDINAL = upTo99(SMALL, TENS);
export const ORDINAL = upTo99(SMALL_ORDINALS, TENTHS);

/** The number that a match of `CARDINAL` or `ORDINAL` spells. */
export function spelledNumber(written: string): number {
  const word = written.toLowerCase();
  const small = (text: string): number => Math.max(SMALL.indexOf(text), SMALL_ORDINALS.indexOf(text)) + 1;
  const tens = TENS.findIndex((ten) => word.startsWith(ten.slice(0, -1)));
  return small(word) || (tens + 2) * 10 + small(word.slice(TENS[tens]?.length).replace(/^[ -]/, ''));
}
