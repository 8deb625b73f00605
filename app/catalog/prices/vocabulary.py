"""The trade's words in Portuguese, English and Spanish, without case or accents, as descriptions abbreviate them."""


def _meanings(spellings: dict[str, str]) -> dict[str, str]:
    return {spelling: meaning for meaning, group in spellings.items() for spelling in group.split()}


# What a thing is. Of several, the first here counts: a "drip tape coupling" is a coupling, and a "valve box" a spare.
_SORTS = {
    "spare": "kit reparo repair diafragma diaphragm solenoide solenoid piloto pilot anel gasket oring vedacao seal "
    "elemento element cartucho cartridge rotor impeller selo cola adesivo glue cement primer abracadeira clamp "
    "cortador cutter furador punch estaca stake suporte bracket tampa cover spare "
    "repuesto reparacion empaque empaquetadura anillo sello impulsor pegamento adhesivo abrazadera perforador soporte",
    "air_valve": "ventosa air aire",
    "flush_valve": "flush lavagem lavado",
    "gate_valve": "gaveta gate compuerta",
    "ball_valve": "esfera ball bola",
    "butterfly_valve": "borboleta butterfly mariposa",
    "check_valve": "retencao check retencion",
    "takeoff": "inicial takeoff starter chula grommet",
    "end_closure": "cap tampao final plug closure tapon",
    "tee": "te tee",
    "cross": "cruzeta cross cruz",
    "bend": "curva bend sweep",
    "elbow": "joelho cotovelo elbow ell codo",
    "reducer": "reducao red reducer reducing bucha buje bushing reduccion",
    "adapter": "adaptador adapt adapter adaptor nipel niple nipple",
    "coupling": "luva uniao emenda coupling coupler cplg union cople acople copla conector connector",
    "filters": "filtro filter hidrociclone hidrociclon hydrocyclone strainer",
    "pumps": "bomba motobomba pump",
    "meters": "hidrometro medidor caudalimetro flowmeter",
    "valves": "valvula valv valve vlv registro",
    "microtubes": "microtubo microtube microtubing spaghetti",
    "emitters": "gotejador gotejadora gotej got gotejamento dripline dripperline dripper drip tape fita emitter "
    "emissor microaspersor microsprinkler gotero goteros goteo cinta cintilla emisor",
    "pipes": "tubo tb pipe tubing hose mangueira manguera mang tuberia layflat",
}
SORTS = _meanings(_SORTS)
SORT_ORDER = list(_SORTS)
# A fitting's type, by the sorts that a description of it may name.
FITTING_SORTS = {
    "elbow_90": ("elbow",),
    "elbow_90_long": ("bend",),
    "elbow_45": ("elbow", "bend"),
    "globe_valve": ("valves",),
    "strainer": ("filters",),
    "water_meter": ("meters",),
}
SAME_WORDS = _meanings(
    {
        "pe": "pead pebd pelbd pemd hdpe ldpe lldpe poly polietileno polyethylene",
        "pvc": "upvc",
        "aluminium": "aluminio aluminum",
        "steel": "aco acero galvanizado galv galvanized",
        "disc": "disco discos disk anillas",
        "screen": "tela malha malla",
        "media": "areia sand arena grava",
        "sewer": "esgoto dwv sanitario desague alcantarillado",
        "conduit": "eletroduto",
        "regulating": "regulator reguladora regulador redutora reductora",
        "pressure": "pressao presion",
    }
)
MATERIALS = frozenset({"pvc", "pe", "aluminium", "steel"})
# Two words of one group are never the same thing.
RIVAL_WORDS = (
    MATERIALS,
    frozenset({"pip", "ips"}),
    frozenset({"disc", "screen", "media"}),
)
# A pipe that is one of these is always said to be so.
SERIES = frozenset({"pip", "defofo", "sewer", "conduit", "layflat", "cpvc"})
# These tell no two entries apart.
_FILLERS = (
    "a o e x c p de da do em com para por the of for with w per and irrig irrigacao irrigation irriga agro agricola ag "
    "lf pb pbl pbs js je jei sold soldavel ponta bolsa azul preto preta branco blue black white bell belled end be sw "
    "solvent weld gasketed ips rl rolo bobina roll coil reel br barra vara length stick joint un pc pcs ea each m mt "
    "metro ft foot esp espac espacamento spacing sp vazao flow diam parede wall nbr iso astm hidraulica hidr hydraulic "
    "controle control centrifuga centrifugal autocompensante autocomp compensating pct pacote cx caixa bag box pack "
    "y el la del con riego rollo tramo tira negro negra blanco campana cementar caudal separacion espaciamiento pared "
    "autocompensado autocompensada pza pieza caja paquete"
)
FILLERS = frozenset(_FILLERS.split())
