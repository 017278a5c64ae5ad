"""The words of a stratum's description, as patterns for lower-case text."""

# From the weakest, which is taken where a description names several.
SOILS = {
    "peat": r"peats?|pt|muck|muskeg|gyttja|dy|humus|organics|veen|torf|torv|tourbe|turba|mudde",
    "clay": r"clays?|till|mud|marl|ooze|sludge|alluvium|klei|c[lhi]|o[lh]",
    "silt": r"silts?|loam|loess|brickearth|leem|m[lhi]",
    "sand": r"sands?|ash|zand|s[wpmc]",
    "gravel": r"gravels?|cobbles?|boulders?|hardcore|ballast|rubble|grind|g[wpmc]",
}
FORMATIONS = r"till|alluvium"  # a clay, unless the log names another soil
PEATY = r"peaty|(?:highly|very) organic|with (?:some |much )?peat|veen\w+|torf\w+|kleila\w+|kleilen\w+"
DUTCH_SOILS = r"klei|leem|zand|grind"
ROCK = (
    r"[a-z]*stone|chalk|shale|slate|coal|granite|[a-z]*diorite|basalt|dolerite|gabbro|andesite|rhyolite|schist|gneiss"
    r"|tuff|breccia|conglomerate|dolomite|quartzite|greywacke|psammite|pelite|phyllite|gypsum|aplite|(?:bed)?rock"
)
CLAY_ROCK = r"mudstone|claystone|shale|marlstone"
ROTTEN = (
    r"putty|structureless|completely|residual|destructured|recovered as|soft|grade (?:vi?|d[mc])"
    r"|extremely weak.*(?:weathered|decomposed|chalk)|(?:weathered|decomposed|chalk).*extremely weak"
)
HOLLOW = r"coal|gypsum|chalk|voids?|cavit\w+|karst\w*|workings|broken|non intact"
MADE = (
    r"made.?(?:up )?ground|(?:back|land)?fill|(?<!glacially )reworked|hardcore"
    r"|tarmac(?:adam)?|macadam|bitmac|bitumen|asphalt|concrete"
    r"|paving|sub.?base|bricks?(?! red)|clinker|cinders?|slag|rubble(?! chalk)|^infill(?:ed)?|filled ground"
    r"|disturbed ground|^embankment|mg(?!/)|spoil|refuse|(?:domestic|colliery|mine) waste|tipped"
    r"|imported|dredged?|uncontrolled|^hydraulic|^disturbed|(?:fuel|coal|boiler|fly) ash|^ash"
    r"|dumped|reclaimed|reclamation|foundry|tailings|pfa"
    r"|(?:building|construction|demolition) debris|trash|rubbish|man made|artificial"
    r"|(?<!volcanic )glass|pottery|ceramics?|plastic (?:bags?|sheet\w*|bottles?|fragments?)|polythene|scrap|rags"
    r"|anthropogenic|remblais?|a(?:uf|n)f(?:ü|ue|u)llung|aufsch(?:ü|ue)ttung|bauschutt|ophoog\w*|ophoging|opgebracht"
    r"|opgehoogd|aanvulling|geroerd|puin\w*|fyll\w*|fyld|relleno|aterro|riporto"
)
# Shorthand that would otherwise leave only the firmer word: `m. dense` is not dense.
SHORTHAND = {
    r"(?<![\d.])(?<!\d )\b(?:m|med|mod|moderately)[-. /]+(?=dense\b|stiff\b)": "medium ",
    r"\b(?:v|extremely)[-. /]+(?=soft\b|loose\b)": "very ",
}
TOPSOIL = r"top ?soil|turf|teelaarde|mutterboden"

# What may stand before the main soil without changing what it is.
QUALIFIERS = r"""
    a an the and or to of in on is at as with over from very slightly highly moderately medium locally mainly mostly
    predominantly generally probably possibly possible probable becoming occasional occasionally some well poorly gap
    uniform uniformly graded sorted fine coarse grained sized size low high intermediate non sub semi extremely m mm
    soft firm stiff hard loose dense compact weak strong strength friable cemented uncemented dry damp moist wet
    saturated waterlogged water bearing running blowing fat lean elastic plastic plasticity cohesive granular clean pure
    organic inorganic fibrous pseudofibrous pseudo amorphous humic calcareous micaceous glauconitic carbonaceous
    carbonate ferruginous silica siliceous quartz flint shell iron angular subangular rounded subrounded round
    black white grey gray brown red orange yellow green blue pink purple olive tan buff cream beige khaki ochre rust
    brick golden dark light pale bright mid off depth mottling oxidation colour color fissured laminated bedded
    interbedded interlaminated interlayered varved layers layer bands band beds bed lenses alternating thin thick blocky
    homogeneous stratified natural native residual glacial alluvial marine fluvial estuarine lacustrine aeolian
    colluvial colluvium alluvium till tidal river terrace beach dune drift head deposit deposits
    formation member group soil subsoil
    weathered unweathered structureless fresh grade driller drillers description notes log no recovery recovered
    made ground grass topsoil large small trace little few fill consolidated overconsolidated normally
    matig zwak sterk zeer uiterst fijn grof grijs bruin geel zwart donker licht siltig zandig kleiig humeus grindig
    vast los slap stevig
"""
