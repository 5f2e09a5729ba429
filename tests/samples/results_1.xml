<?xml version='1.0' encoding='utf-8'?>
<q:quakeml xmlns="http://quakeml.org/xmlns/bed/1.2" xmlns:q="http://quakeml.org/xmlns/quakeml/1.2" xmlns:ns0="urn:obspy-lgsource">
  <eventParameters publicID="smi:local/sample">
    <event publicID="quakeml:eu.emsc/event/20030222_0000013">
      <preferredOriginID>quakeml:eu.emsc/event/20030222_0000013/origin/2117512</preferredOriginID>
      <preferredMagnitudeID>quakeml:eu.emsc/event/20030222_0000013/origin/2117512/mag/1</preferredMagnitudeID>
      <description>
        <text>FRANCE</text>
        <type>Flinn-Engdahl region</type>
      </description>
      <comment id="smi:local/lgsource/9d813ab441dac6f0/Lg/comment">
        <text>Lg source and Q: Mw 4.68 +/- 0.13; M0 1.34e+16 N m; fc 1.23 +/- 0.38 Hz; Q0 441 +/- 102; eta 0.28 +/- 0.08.</text>
      </comment>
      <comment id="smi:local/lgsource/9d813ab441dac6f0/Pn/comment">
        <text>Pn source and Q: Mw 5.21 +/- 0.19; M0 8.12e+16 N m; fc 1.56 +/- 0.19 Hz; Q0 63 +/- 15; eta 0.74 +/- 0.26. eta is at a bound of the search on some path, so the result is not a free minimum. See eta_bounds. Only two stations: a site effect or a wrong gain would pass unseen into Mw. Pn Q is apparent: it includes what the spreading law leaves out. These are the paper's formal errors. They leave out site, radiation and model errors, which a free fit can turn into a whole unit of Mw. The default method includes them.</text>
      </comment>
      <comment id="smi:local/lgsource/9d813ab441dac6f0/discrimination/comment">
        <text>Source discrimination: earthquake. The odds for an earthquake are over ten to one. Pn/Lg lies 0.41 +/- 0.34 log units on the earthquakes' side (2 stations, 1.6-3.2 Hz). Calibrated for: central Asia, checked in North Korea. Pg/Lg lies 0.29 +/- 0.24 log units on the earthquakes' side (2 stations, 1.6-3.2 Hz). Calibrated for: North Korea's test site, against earthquakes elsewhere. M0-mb is not used: the event has no mb (ML is not mb), so the ratios alone decide.</text>
      </comment>
      <creationInfo>
        <agencyURI>smi:smi-registry/organization/EMSC</agencyURI>
        <authorURI>smi:smi-registry/organization/EMSC</authorURI>
        <creationTime>2014-12-03T11:35:05.228125Z</creationTime>
      </creationInfo>
      <origin publicID="quakeml:eu.emsc/event/20030222_0000013/origin/2117512">
        <time>
          <value>2003-02-22T20:41:04.500000Z</value>
          <uncertainty>0.06</uncertainty>
        </time>
        <latitude>
          <value>48.343</value>
          <uncertainty>1.7</uncertainty>
        </latitude>
        <longitude>
          <value>6.6209</value>
          <uncertainty>1.4</uncertainty>
        </longitude>
        <depth>
          <value>10000.0</value>
        </depth>
        <depthType>from location</depthType>
        <methodID>smi:eu.emsc-csem/origin_method/NA</methodID>
        <quality>
          <usedPhaseCount>350</usedPhaseCount>
          <usedStationCount>232</usedStationCount>
          <standardError>1.15</standardError>
          <azimuthalGap>27.0</azimuthalGap>
          <minimumDistance>0.38</minimumDistance>
          <maximumDistance>48.21</maximumDistance>
        </quality>
        <evaluationMode>manual</evaluationMode>
        <creationInfo>
          <agencyURI>smi:smi-registry/organization/EMSC</agencyURI>
          <authorURI>smi:smi-registry/organization/EMSC</authorURI>
        </creationInfo>
        <originUncertainty>
          <azimuthMaxHorizontalUncertainty>123.0</azimuthMaxHorizontalUncertainty>
        </originUncertainty>
      </origin>
      <magnitude publicID="quakeml:eu.emsc/event/20030222_0000013/origin/2117512/mag/1">
        <mag>
          <value>5.5</value>
        </mag>
        <type>ML</type>
        <originID>quakeml:eu.emsc/event/20030222_0000013/origin/2117512</originID>
        <creationInfo>
          <agencyURI>smi:smi-registry/organization/EMSC</agencyURI>
          <authorURI>smi:smi-registry/organization/EMSC</authorURI>
        </creationInfo>
      </magnitude>
      <magnitude publicID="smi:local/lgsource/9d813ab441dac6f0/Lg/magnitude">
        <mag>
          <value>4.683812452613721</value>
          <uncertainty>0.13063803611669256</uncertainty>
        </mag>
        <type>Mw</type>
        <originID>quakeml:eu.emsc/event/20030222_0000013/origin/2117512</originID>
        <methodID>smi:local/lgsource/method/Lg/posterior</methodID>
        <stationCount>2</stationCount>
        <azimuthalGap>334.21087908599884</azimuthalGap>
        <evaluationMode>automatic</evaluationMode>
        <stationMagnitudeContribution>
          <stationMagnitudeID>smi:local/lgsource/9d813ab441dac6f0/Lg/station-magnitude/0</stationMagnitudeID>
          <residual>0.09818348683563904</residual>
        </stationMagnitudeContribution>
        <stationMagnitudeContribution>
          <stationMagnitudeID>smi:local/lgsource/9d813ab441dac6f0/Lg/station-magnitude/1</stationMagnitudeID>
          <residual>-0.05229126412629892</residual>
        </stationMagnitudeContribution>
      </magnitude>
      <magnitude publicID="smi:local/lgsource/9d813ab441dac6f0/Pn/magnitude">
        <mag>
          <value>5.206255460757958</value>
          <uncertainty>0.19075150198819252</uncertainty>
        </mag>
        <type>Mw</type>
        <originID>quakeml:eu.emsc/event/20030222_0000013/origin/2117512</originID>
        <methodID>smi:local/lgsource/method/Pn/grid</methodID>
        <stationCount>2</stationCount>
        <azimuthalGap>334.21087908599884</azimuthalGap>
        <evaluationMode>automatic</evaluationMode>
        <stationMagnitudeContribution>
          <stationMagnitudeID>smi:local/lgsource/9d813ab441dac6f0/Pn/station-magnitude/0</stationMagnitudeID>
          <residual>6.173689834287899e-05</residual>
        </stationMagnitudeContribution>
        <stationMagnitudeContribution>
          <stationMagnitudeID>smi:local/lgsource/9d813ab441dac6f0/Pn/station-magnitude/1</stationMagnitudeID>
          <residual>-4.703051778953693e-05</residual>
        </stationMagnitudeContribution>
      </magnitude>
      <stationMagnitude publicID="smi:local/lgsource/9d813ab441dac6f0/Lg/station-magnitude/0">
        <originID>quakeml:eu.emsc/event/20030222_0000013/origin/2117512</originID>
        <mag>
          <value>4.78199593944936</value>
          <uncertainty>0.17152072696933765</uncertainty>
        </mag>
        <type>Mw</type>
        <amplitudeID>smi:local/lgsource/9d813ab441dac6f0/Lg/amplitude/0</amplitudeID>
        <waveformID networkCode="GR" stationCode="BUG" locationCode="" channelCode="HHZ"></waveformID>
      </stationMagnitude>
      <stationMagnitude publicID="smi:local/lgsource/9d813ab441dac6f0/Lg/station-magnitude/1">
        <originID>quakeml:eu.emsc/event/20030222_0000013/origin/2117512</originID>
        <mag>
          <value>4.631521188487422</value>
          <uncertainty>0.17345041029796918</uncertainty>
        </mag>
        <type>Mw</type>
        <amplitudeID>smi:local/lgsource/9d813ab441dac6f0/Lg/amplitude/1</amplitudeID>
        <waveformID networkCode="GR" stationCode="CLZ" locationCode="" channelCode="HHZ"></waveformID>
      </stationMagnitude>
      <stationMagnitude publicID="smi:local/lgsource/9d813ab441dac6f0/Pn/station-magnitude/0">
        <originID>quakeml:eu.emsc/event/20030222_0000013/origin/2117512</originID>
        <mag>
          <value>5.2063171976563005</value>
          <uncertainty>0.19104678819525275</uncertainty>
        </mag>
        <type>Mw</type>
        <amplitudeID>smi:local/lgsource/9d813ab441dac6f0/Pn/amplitude/0</amplitudeID>
        <waveformID networkCode="GR" stationCode="BUG" locationCode="" channelCode="HHZ"></waveformID>
      </stationMagnitude>
      <stationMagnitude publicID="smi:local/lgsource/9d813ab441dac6f0/Pn/station-magnitude/1">
        <originID>quakeml:eu.emsc/event/20030222_0000013/origin/2117512</originID>
        <mag>
          <value>5.206208430240168</value>
          <uncertainty>0.19097652336762747</uncertainty>
        </mag>
        <type>Mw</type>
        <amplitudeID>smi:local/lgsource/9d813ab441dac6f0/Pn/amplitude/1</amplitudeID>
        <waveformID networkCode="GR" stationCode="CLZ" locationCode="" channelCode="HHZ"></waveformID>
      </stationMagnitude>
      <amplitude publicID="smi:local/lgsource/9d813ab441dac6f0/Lg/amplitude/0">
        <genericAmplitude>
          <value>2.305503187276391e-05</value>
        </genericAmplitude>
        <type>Lg spectrum</type>
        <unit>m*s</unit>
        <period>
          <value>1.0</value>
        </period>
        <snr>1612.523361057043</snr>
        <timeWindow>
          <reference>2003-02-22T20:42:38.636289Z</reference>
          <begin>0.0</begin>
          <end>21.965134030529867</end>
        </timeWindow>
        <waveformID networkCode="GR" stationCode="BUG" locationCode="" channelCode="HHZ"></waveformID>
        <magnitudeHint>Mw</magnitudeHint>
      </amplitude>
      <amplitude publicID="smi:local/lgsource/9d813ab441dac6f0/Lg/amplitude/1">
        <genericAmplitude>
          <value>1.6290245250934705e-05</value>
        </genericAmplitude>
        <type>Lg spectrum</type>
        <unit>m*s</unit>
        <period>
          <value>1.0</value>
        </period>
        <snr>1841.004370393566</snr>
        <timeWindow>
          <reference>2003-02-22T20:43:14.500000Z</reference>
          <begin>0.0</begin>
          <end>30.0</end>
        </timeWindow>
        <waveformID networkCode="GR" stationCode="CLZ" locationCode="" channelCode="HHZ"></waveformID>
        <magnitudeHint>Mw</magnitudeHint>
      </amplitude>
      <amplitude publicID="smi:local/lgsource/9d813ab441dac6f0/Pn/amplitude/0">
        <genericAmplitude>
          <value>1.119988407793864e-06</value>
        </genericAmplitude>
        <type>Pn spectrum</type>
        <unit>m*s</unit>
        <period>
          <value>1.0242610273806374</value>
        </period>
        <snr>169.04797957811175</snr>
        <timeWindow>
          <reference>2003-02-22T20:41:51.759758Z</reference>
          <begin>0.0</begin>
          <end>8.618349246425737</end>
        </timeWindow>
        <waveformID networkCode="GR" stationCode="BUG" locationCode="" channelCode="HHZ"></waveformID>
        <magnitudeHint>Mw</magnitudeHint>
      </amplitude>
      <amplitude publicID="smi:local/lgsource/9d813ab441dac6f0/Pn/amplitude/1">
        <genericAmplitude>
          <value>2.8551349887568776e-07</value>
        </genericAmplitude>
        <type>Pn spectrum</type>
        <unit>m*s</unit>
        <period>
          <value>1.0056926436272906</value>
        </period>
        <snr>100.17021162833231</snr>
        <timeWindow>
          <reference>2003-02-22T20:42:06.959620Z</reference>
          <begin>0.0</begin>
          <end>12.474004367154777</end>
        </timeWindow>
        <waveformID networkCode="GR" stationCode="CLZ" locationCode="" channelCode="HHZ"></waveformID>
        <magnitudeHint>Mw</magnitudeHint>
      </amplitude>
      <ns0:lgsource version="1">
        <ns0:review_Lg>
          <ns0:windows>{"GR.CLZ":[1045946594.5,1045946624.5]}</ns0:windows>
          <ns0:noise_windows>{"GR.CLZ":[1045946484.5,1045946519.5]}</ns0:noise_windows>
          <ns0:left_out>["GR.TNS"]</ns0:left_out>
        </ns0:review_Lg>
        <ns0:Lg>
          <ns0:mw>4.683812452613721</ns0:mw>
          <ns0:mw_sigma>0.13063803611669256</ns0:mw_sigma>
          <ns0:source>earthquake</ns0:source>
          <ns0:m0>1.3357299961417118e+16</ns0:m0>
          <ns0:m0_sigma>6026917820141109.0</ns0:m0_sigma>
          <ns0:fc>1.227482760290046</ns0:fc>
          <ns0:fc_sigma>0.375823519584296</ns0:fc_sigma>
          <ns0:fc_resolved>true</ns0:fc_resolved>
          <ns0:sharpness>1.8062265169286822</ns0:sharpness>
          <ns0:stress_drop>4881011.041823532</ns0:stress_drop>
          <ns0:stress_drop_sigma>4400747.243193116</ns0:stress_drop_sigma>
          <ns0:radiated_energy>588907777101.5099</ns0:radiated_energy>
          <ns0:apparent_stress>1458238.175671391</ns0:apparent_stress>
          <ns0:energy_observed_share>0.8427255487928086</ns0:energy_observed_share>
          <ns0:q0>440.68040468790997</ns0:q0>
          <ns0:q0_sigma>101.61737035918443</ns0:q0_sigma>
          <ns0:eta>0.2808273996769201</ns0:eta>
          <ns0:eta_sigma>0.07990023988206135</ns0:eta_sigma>
          <ns0:q_resolved>true</ns0:q_resolved>
          <ns0:misfit>0.37384733862608877</ns0:misfit>
          <ns0:correlation>[[1.0,-0.28276318399789807,-0.1892286142696196,0.1739185373703643],[-0.28276318399789807,1.0,-0.33411329067915096,-0.0421323305129251],[-0.1892286142696196,-0.33411329067915096,1.0,-0.44190804667904926],[0.1739185373703643,-0.0421323305129251,-0.44190804667904926,1.0]]</ns0:correlation>
          <ns0:source_spectrum>{"frequency":[0.039810717055349734,0.05011872336272722,0.06309573444801933,0.07943282347242814,0.1,0.12589254117941673,0.15848931924611134,0.19952623149688797,0.251188643150958,0.31622776601683794,0.3981071705534972,0.5011872336272722,0.6309573444801932,0.7943282347242815,1.0,1.2589254117941673,1.5848931924611136,1.9952623149688795,2.51188643150958,3.1622776601683795,3.9810717055349722,5.011872336272722,6.309573444801933,7.943282347242816,10.0,12.589254117941675,15.848931924611133,19.952623149688797,25.118864315095795,31.622776601683793,39.810717055349734],"amplitude":[1.3257542500212906e+16,1.3226259683110496e+16,1.3183803885928328e+16,1.3125694012752072e+16,1.3045524528746912e+16,1.2934160917517098e+16,1.277868710618593e+16,1.2561161296058548e+16,1.2257450574429594e+16,1.183685357623197e+16,1.1263919040774866e+16,1.0504534313729034e+16,9537951234535882.0,8373255630163303.0,7062652544850485.0,5699678032409696.0,4396322508572205.0,3248787668335921.5,2311913644952472.0,1594793440704158.8,1073653548301722.5,709720000123893.1,462938703544726.8,299102278045507.8,191948200144899.9,122597106714555.9,78039852146493.72,49558470186893.734,31418206614730.438,19893656022398.59,12585299259950.586],"log_sigma":[0.44576451012753787,0.4445557808708575,0.4430897508591085,0.44131970972368795,0.4391956330053519,0.4366678969492278,0.43369510025322217,0.430260208864351,0.4264037006050863,0.42228939604507826,0.4183231298996712,0.4153260172216091,0.4146851206379314,0.41826303247837565,0.4278104225771219,0.44399057644390655,0.46573287041404776,0.49057964889856764,0.5157632771868736,0.5391576560278204,0.5596185800354326,0.5768279556482231,0.5909664541693599,0.6024327730058997,0.6116727415413853,0.6190988351053411,0.6250628739714956,0.6298537873685989,0.6337047843872181,0.6368027400816754,0.63929703248546]}</ns0:source_spectrum>
          <ns0:paths>[{"station":"GR.BUG","distance_km":348.16068595581606,"q0":389.3852523559802,"q0_sigma":108.69725226702312,"eta":0.2252218579262292,"eta_sigma":0.10205865441525382,"mw":4.78199593944936,"mw_sigma":0.17152072696933765,"transfer":[4.1446441397435946e-21,3.637418635581008e-21,2.813852235142885e-21,2.9297637153786965e-21,2.8963468796004066e-21,2.513725265199588e-21,2.348799134014052e-21,2.081400669656925e-21,1.8288489876223085e-21,1.676562301429943e-21,1.4110928981274398e-21,1.0433645699311056e-21,6.992424370509564e-22,4.810746509703148e-22,2.539285500530327e-22,1.2650784215761974e-22,5.796993462268694e-23]},{"station":"GR.CLZ","distance_km":472.80795215658395,"q0":490.0650205412065,"q0_sigma":133.1843286633603,"eta":0.3273026970334744,"eta_sigma":0.09980933447325306,"mw":4.631521188487422,"mw_sigma":0.17345041029796918,"transfer":[3.196249213257333e-21,3.299819176133676e-21,3.7958771019031034e-21,3.177439626948738e-21,2.7330692533031916e-21,2.6005339618944357e-21,2.22038334488048e-21,1.918853732372149e-21,1.5931131783040916e-21,1.1971525941834205e-21,9.154920466233622e-22,7.35404876868379e-22,5.926987054049657e-22,4.1583920437522375e-22,3.328541979417799e-22,2.411132618492003e-22,1.57574577720937e-22]}]</ns0:paths>
          <ns0:warnings>[]</ns0:warnings>
          <ns0:spectra>{"event":{"event_id":"quakeml:eu.emsc/event/20030222_0000013","origin_id":"quakeml:eu.emsc/event/20030222_0000013/origin/2117512","time":1045946464.5,"latitude":48.343,"longitude":6.6209,"depth_km":10.0,"event_type":null,"magnitudes":{"ML":5.5}},"stations":[{"station":"GR.BUG","channels":["GR.BUG..HHZ","GR.BUG..HHN","GR.BUG..HHE"],"latitude":51.4455,"longitude":7.2643,"distance_km":348.16068595581606,"azimuth":7.385228776585301,"travel_time":103.92856297188538,"window":[94.13628870227082,116.10142273280069],"noise_window":[24.293799924850465,46.243799924850464],"frequency":[0.19952623149688797,0.251188643150958,0.31622776601683794,0.3981071705534972,0.5011872336272722,0.6309573444801932,0.7943282347242815,1.0,1.2589254117941673,1.5848931924611136,1.9952623149688795,2.51188643150958,3.1622776601683795,3.9810717055349722,5.011872336272722,6.309573444801933,7.943282347242816],"amplitude":[5.1914852841240145e-05,5.6738126216259644e-05,2.6439661222444574e-05,4.883557045067085e-05,6.408054765402773e-05,3.783267711468241e-05,3.1245459729958864e-05,2.305503187276391e-05,1.8677790690926756e-05,1.4292934895952132e-05,1.0293518052371732e-05,3.6925041065640334e-06,1.2979863096854209e-06,5.23177583067058e-07,1.9016166672342232e-07,5.953498465078698e-08,1.8704184332602335e-08],"noise":[3.6975195353731417e-06,2.053832374802809e-06,8.5038214659374e-07,4.12991028991205e-07,1.882804833553678e-07,8.214440466570382e-08,3.402009525165485e-08,1.4297487050141618e-08,6.3819312786801204e-09,4.8376032773842105e-09,7.325171778080531e-09,4.407143461589169e-09,3.4112710359260507e-09,1.954884973875142e-09,1.2055721246363318e-09,9.234267616138964e-10,3.52757722516715e-10],"usable":[true,true,true,true,true,true,true,true,true,true,true,true,true,true,true,true,true],"contrast":2.4565630448359395,"over_p":3.6393966171390493},{"station":"GR.CLZ","channels":["GR.CLZ..HHZ","GR.CLZ..HHN","GR.CLZ..HHE"],"latitude":51.8429,"longitude":10.3741,"distance_km":472.80795215658395,"azimuth":33.17434969058643,"travel_time":141.1367021362937,"window":[130.0,160.0],"noise_window":[19.99779999256134,54.99779999256134],"frequency":[0.19952623149688797,0.251188643150958,0.31622776601683794,0.3981071705534972,0.5011872336272722,0.6309573444801932,0.7943282347242815,1.0,1.2589254117941673,1.5848931924611136,1.9952623149688795,2.51188643150958,3.1622776601683795,3.9810717055349722,5.011872336272722,6.309573444801933,7.943282347242816],"amplitude":[2.201765987943874e-05,2.0450908577867123e-05,3.508722770827619e-05,4.075626331869477e-05,3.300839283306084e-05,2.689510764690164e-05,1.7478165078406444e-05,1.6290245250934705e-05,1.205296438442596e-05,7.725485029526022e-06,3.309892019790085e-06,1.4722677853472744e-06,5.771787471112487e-07,3.4019957615736304e-07,1.9705680304191968e-07,8.368732702364454e-08,4.634019309031801e-08],"noise":[3.1636381830532375e-06,2.0466224249848647e-06,1.222988658610543e-06,3.503707524410342e-07,1.308818241588452e-07,5.3850433648164763e-08,1.7526544755706125e-08,8.84856413863494e-09,3.832254166202307e-09,2.7421271664408043e-09,2.4020122648470453e-09,1.3167010478516063e-09,1.2274570975825243e-09,9.315624480918004e-10,5.742938817638797e-10,4.635024132873519e-10,3.192732532551895e-10],"usable":[true,true,true,true,true,true,true,true,true,true,true,true,true,true,true,true,true],"contrast":3.0540391489497236,"over_p":2.575489959533792}],"rejected":[],"warnings":[],"settings":{"phase":"Lg","source":"auto","method":"posterior","preset":null,"calibration":{"phase":"Lg","q0":442.86565564870523,"q0_sigma":130.43510397383122,"eta":0.30187433993463425,"eta_sigma":0.10048019933202117,"sites":[{"station":"GR.BUG","components":3,"latitude":51.4455,"longitude":7.2643,"events":5,"frequency":[0.19952623149688797,0.251188643150958,0.31622776601683794,0.3981071705534972,0.5011872336272722,0.6309573444801932,0.7943282347242815,1.0,1.2589254117941673,1.5848931924611136,1.9952623149688795,2.51188643150958,3.1622776601683795,3.9810717055349722,5.011872336272722,6.309573444801933,7.943282347242816],"log_factor":[0.02069063131237986,-0.06264862232581422,-0.262912130147439,-0.15514887774792996,-0.0862179137582083,-0.1319213155225415,-0.08512427813307828,-0.06896640487014437,-0.03455208207765904,0.07425429237083628,0.13584897736840784,0.11360591632074893,0.04768834992790953,0.07329183443485755,-0.08806053160692007,-0.2139122105754522,-0.3118974810450801],"sigma":[0.13281411809279267,0.13543322367936503,0.1343130850910527,0.135293426630401,0.13646669513297893,0.13786996074208568,0.1395495007386997,0.14156507700987528,0.14399680637897208,0.14695599733242234,0.15060180859327324,0.15516599746706228,0.16098805471612243,0.16856208039142706,0.178594069022801,0.19206352107430927,0.2102780695041087],"noise":[3.6433189862049905e-07,2.702330575979951e-07,1.2412621417701288e-07,6.235932482792994e-08,2.753759910375939e-08,1.2261450574727635e-08,7.135960065641751e-09,2.9723341128584236e-09,1.946331287218604e-09,1.5099049361951599e-09,1.9490784395693182e-09,1.039992273161744e-09,7.278624215349939e-10,4.789837605142036e-10,3.650215361226694e-10,2.162889218901027e-10,8.127348158572507e-11]},{"station":"GR.CLZ","components":3,"latitude":51.8429,"longitude":10.3741,"events":5,"frequency":[0.19952623149688797,0.251188643150958,0.31622776601683794,0.3981071705534972,0.5011872336272722,0.6309573444801932,0.7943282347242815,1.0,1.2589254117941673,1.5848931924611136,1.9952623149688795,2.51188643150958,3.1622776601683795,3.9810717055349722,5.011872336272722,6.309573444801933,7.943282347242816],"log_factor":[-0.02071263702512446,0.0626621815861497,0.26286099223098974,0.15517163004400103,0.08627595212810785,0.13189974266967674,0.08510129804767691,0.06899451481149767,0.03454271978548247,-0.07422451145539169,-0.135839362334536,-0.11363924238506105,-0.0477178598452669,-0.07326194828238601,0.08807995898409361,0.2139007286325947,0.31189009523310895],"sigma":[0.132813511824485,0.1354317088440026,0.13431305313238753,0.13529349868617915,0.13646681710578548,0.13787011045968667,0.1395496699973023,0.14156525472669215,0.14399697076793072,0.14695612172984654,0.15060187698888589,0.15516601771488053,0.1609880560371492,0.16856209700045918,0.17859415221032762,0.1920638845483634,0.21027955191245293],"noise":[3.9893580046834247e-07,2.01578919945855e-07,8.91238494220255e-08,4.096483242492603e-08,2.0019666634017908e-08,8.60763381509978e-09,3.824121087086296e-09,2.3992392651312512e-09,1.1236372423322103e-09,8.299312835448161e-10,6.485880152933463e-10,5.120677872326734e-10,4.5799990801105614e-10,3.3000107463467737e-10,2.018319008158435e-10,1.316762393303075e-10,1.0564729685835509e-10]}],"events":5,"scatter":0.8769005855643264,"shape_weights":[0.37566491240851985,0.22213794299997305,0.15937176200931988,0.13480206296418523,0.1080233196180022],"centre":[49.29379111935286,7.128586491712945],"radius_km":198.23634424366622,"recipe":{"spreading":"None","excitation":"None","density":"None","source_velocity":"None","velocity_max":"None","velocity_min":"None"},"anchors":0,"log_level":0.0,"log_level_sigma":null},"fmin":null,"fmax":10.0,"components":"auto","units":null,"exclude":[],"min_distance_km":100.0,"max_distance_km":3000.0,"velocity_max":null,"velocity_min":null,"min_window":12.0,"use_picks":true,"spectrum":"bands","noise":"before_p","subtract_noise":true,"min_snr":2.0,"screen":true,"spreading":null,"excitation":null,"density":null,"source_velocity":null,"overshoot":0.75,"sharpness":null,"q0":null,"eta":null,"q0_prior":null,"q0_prior_sigma":null,"eta_prior":null,"eta_prior_sigma":null,"stress_drop_prior":3000000.0,"stress_drop_prior_sigma":2.0,"m0_bounds":null,"fc_bounds":null,"q0_bounds":null,"eta_bounds":null,"seed":0}}</ns0:spectra>
        </ns0:Lg>
        <ns0:Pn>
          <ns0:mw>5.206255460757958</ns0:mw>
          <ns0:mw_sigma>0.19075150198819252</ns0:mw_sigma>
          <ns0:source>explosion</ns0:source>
          <ns0:m0>8.116769090480699e+16</ns0:m0>
          <ns0:m0_sigma>5.3475900333179064e+16</ns0:m0_sigma>
          <ns0:fc>1.5626354382585697</ns0:fc>
          <ns0:fc_sigma>0.19191362524204916</ns0:fc_sigma>
          <ns0:fc_resolved>true</ns0:fc_resolved>
          <ns0:sharpness>null</ns0:sharpness>
          <ns0:stress_drop>null</ns0:stress_drop>
          <ns0:stress_drop_sigma>null</ns0:stress_drop_sigma>
          <ns0:radiated_energy>null</ns0:radiated_energy>
          <ns0:apparent_stress>null</ns0:apparent_stress>
          <ns0:energy_observed_share>null</ns0:energy_observed_share>
          <ns0:q0>63.01349297444254</ns0:q0>
          <ns0:q0_sigma>15.184204214259154</ns0:q0_sigma>
          <ns0:eta>0.7413335561955632</ns0:eta>
          <ns0:eta_sigma>0.26477131381508096</ns0:eta_sigma>
          <ns0:q_resolved>true</ns0:q_resolved>
          <ns0:misfit>0.1471590326414657</ns0:misfit>
          <ns0:correlation>[[1.0,-0.2630487210126594,-0.9738610665268629,0.3097860805351023],[-0.2630487210127495,1.0,0.221493841093358,-0.19934109669608932],[-0.973861066526772,0.2214938410932453,1.0,-0.2988790191877255],[0.3097860805353563,-0.19934109669613317,-0.2988790191880014,1.0]]</ns0:correlation>
          <ns0:source_spectrum>{"frequency":[0.07943282347242814,0.1,0.12589254117941673,0.15848931924611134,0.19952623149688797,0.251188643150958,0.31622776601683794,0.3981071705534972,0.5011872336272722,0.6309573444801932,0.7943282347242815,1.0,1.2589254117941673,1.5848931924611136,1.9952623149688795,2.51188643150958,3.1622776601683795,3.9810717055349722,5.011872336272722,6.309573444801933,7.943282347242816],"amplitude":[8.122002243091294e+16,8.125053601208774e+16,8.129875264735802e+16,8.137480629747638e+16,8.149441741609162e+16,8.168162283818845e+16,8.197222314947168e+16,8.241684236337499e+16,8.307898026834754e+16,8.401203274930832e+16,8.51636623876783e+16,8.605814841490067e+16,8.49730481883077e+16,7.807132361548358e+16,6.262237785017185e+16,4.36125092509385e+16,2.8028433913430068e+16,1.7524803565570384e+16,1.0906984709285208e+16,6802689257012438.0,4256383610847332.0],"log_sigma":[0.6588739141938134,0.6588980665028249,0.6589361017311691,0.6589957657287302,0.659088751656762,0.6592320753550378,0.6594486922587596,0.6597641136127672,0.66018847501126,0.6606512112037719,0.6607935109858027,0.6594200852443519,0.6538304747581138,0.6429108112605385,0.6357906410917565,0.6373813235941312,0.6398104759150315,0.6405764275739206,0.6405567967213672,0.6403529318581344,0.6401586654281978]}</ns0:source_spectrum>
          <ns0:paths>[{"station":"GR.BUG","distance_km":348.16068595581606,"q0":66.44539780263942,"q0_sigma":18.77060355639988,"eta":0.49266711239112654,"eta_sigma":0.16220459010525345,"mw":5.2063171976563005,"mw_sigma":0.19104678819525275,"transfer":[3.26387240286957e-23,2.6384702991341027e-23,2.186810734274037e-23,1.844944005270636e-23,1.5776393191221706e-23,1.363549924121644e-23,1.1888557675817325e-23,1.0441599192812449e-23,9.228261031791857e-24,8.200237173292493e-24,7.321484062876343e-24,6.564546435043527e-24,5.908141209660528e-24,5.335519418744107e-24,4.8333263387263384e-24,4.390790284607825e-24]},{"station":"GR.CLZ","distance_km":472.80795215658395,"q0":59.75884603225886,"q0_sigma":11.236595167680347,"eta":0.9899999999999999,"eta_sigma":0.03963968012848988,"mw":5.206208430240168,"mw_sigma":0.19097652336762747,"transfer":[2.7748650203827292e-24,2.7476529739503463e-24,2.726676277516142e-24,2.709621571822524e-24,2.6952611990193404e-24,2.682865434153761e-24,2.6719652634483693e-24,2.6622414368958035e-24,2.65346686898301e-24,2.6454742995582277e-24,2.6381369922253815e-24,2.6313566336125403e-24,2.6250554338883126e-24,2.619170792078986e-24,2.6136515880364036e-24,2.608455540219817e-24,2.6035472817625603e-24,2.598896932665633e-24,2.5944790221788156e-24,2.5902716631634717e-24,2.5862559109196786e-24,2.58241525915875e-24,2.5787352393795926e-24,2.5752030992077306e-24]}]</ns0:paths>
          <ns0:warnings>["eta is at a bound of the search on some path, so the result is not a free minimum. See eta_bounds.","Only two stations: a site effect or a wrong gain would pass unseen into Mw.","Pn Q is apparent: it includes what the spreading law leaves out.","These are the paper's formal errors. They leave out site, radiation and model errors, which a free fit can turn into a whole unit of Mw. The default method includes them."]</ns0:warnings>
          <ns0:spectra>{"event":{"event_id":"quakeml:eu.emsc/event/20030222_0000013","origin_id":"quakeml:eu.emsc/event/20030222_0000013/origin/2117512","time":1045946464.5,"latitude":48.343,"longitude":6.6209,"depth_km":10.0,"event_type":null,"magnitudes":{"ML":5.5}},"stations":[{"station":"GR.BUG","channels":["GR.BUG..HHZ"],"latitude":51.4455,"longitude":7.2643,"distance_km":348.16068595581606,"azimuth":7.385228776585301,"travel_time":50.60229292133003,"window":[47.25975852751008,55.87810777393582],"noise_window":[-10.006200075149536,46.243799924850464],"frequency":[0.32543787611032426,0.433917168147099,0.5423964601838738,0.6508757522206485,0.7593550442574233,0.867834336294198,0.9763136283309728,1.0847929203677475,1.1932722124045223,1.301751504441297,1.4102307964780718,1.5187100885148466,1.6271893805516213,1.735668672588396,1.8441479646251708,1.9526272566619456],"amplitude":[2.67103059980453e-06,2.1413595837684744e-06,1.6634134198049516e-06,1.5300627350175935e-06,1.509984972484411e-06,1.2662036296225641e-06,1.119988407793864e-06,1.057650153278449e-06,8.98791354191339e-07,6.318024552502964e-07,4.865220682136625e-07,3.759075081908273e-07,3.5412019259630644e-07,4.0179559945772933e-07,3.807861534943078e-07,3.69023967143072e-07],"noise":[4.103885659358641e-07,1.8785850740706013e-07,9.054824303034707e-08,2.382965523930929e-08,1.7593937108912606e-08,9.860122545627084e-09,6.625269409246932e-09,3.3254696502493565e-09,2.644567785772417e-09,1.9961220615004093e-09,1.852627985219355e-09,1.7955528426322456e-09,1.633603939652763e-09,1.4028217374363245e-09,2.2563808179604695e-09,2.1338611241604587e-09],"usable":[true,true,true,true,true,true,true,true,true,true,true,true,true,true,true,true],"contrast":null,"over_p":null},{"station":"GR.CLZ","channels":["GR.CLZ..HHZ"],"latitude":51.8429,"longitude":10.3741,"distance_km":472.80795215658395,"azimuth":33.17434969058643,"travel_time":66.0336244769851,"window":[62.459620109830325,74.9336244769851],"noise_window":[-10.00220000743866,61.44779999256134],"frequency":[0.2294629797995756,0.3059506397327675,0.3824382996659593,0.4589259595991512,0.5354136195323431,0.611901279465535,0.6883889393987268,0.7648765993319186,0.8413642592651106,0.9178519191983024,0.9943395791314943,1.0708272390646862,1.147314898997878,1.22380255893107,1.3002902188642618,1.3767778787974536,1.4532655387306455,1.5297531986638373,1.6062408585970294,1.6827285185302212,1.759216178463413,1.835703838396605,1.9121914983297967,1.9886791582629886],"amplitude":[4.25096715526894e-07,3.0569415036693515e-07,2.273212478820474e-07,1.9628062969028988e-07,2.1704901838498803e-07,1.949268510102395e-07,1.7524157151068406e-07,1.8524934157419182e-07,2.0419676982361545e-07,2.6610915339956587e-07,2.8551349887568776e-07,2.773389326061228e-07,2.8545785166767367e-07,2.669961392825304e-07,2.2721639772646336e-07,2.1997400872681492e-07,2.1574820604270831e-07,1.876431603402968e-07,1.828405694169383e-07,2.104243910933869e-07,1.9136808566703422e-07,1.7420286780854206e-07,1.690585219266773e-07,1.4902774665946802e-07],"noise":[6.783576804737049e-07,4.5119231109719594e-07,2.9297641227722766e-07,1.4646914735822555e-07,5.69766253926142e-08,2.631384849362512e-08,1.478005799002738e-08,8.798675595374748e-09,4.922926078720806e-09,3.6768406419262446e-09,2.8502834748422617e-09,2.171444275207982e-09,1.92242713978274e-09,1.423523418627316e-09,1.29565255595575e-09,1.0986367668998897e-09,9.869813125093153e-10,9.80620916496886e-10,8.622420257824106e-10,8.440151589841659e-10,8.526314192388212e-10,8.834634791121215e-10,8.958327037254019e-10,8.532824259500094e-10],"usable":[false,false,false,true,true,true,true,true,true,true,true,true,true,true,true,true,true,true,true,true,true,true,true,true],"contrast":null,"over_p":null}],"rejected":[],"warnings":[],"settings":{"phase":"Pn","source":"explosion","method":"grid","preset":"xie1993","calibration":null,"fmin":0.2,"fmax":2.0,"components":"vertical","units":null,"exclude":[],"min_distance_km":100.0,"max_distance_km":3000.0,"velocity_max":null,"velocity_min":null,"min_window":12.0,"use_picks":true,"spectrum":"smoothed","noise":"ten_before_p","subtract_noise":true,"min_snr":1.4142135623730951,"screen":true,"spreading":null,"excitation":null,"density":null,"source_velocity":null,"overshoot":0.75,"sharpness":2.0,"q0":null,"eta":null,"q0_prior":null,"q0_prior_sigma":null,"eta_prior":null,"eta_prior_sigma":null,"stress_drop_prior":3000000.0,"stress_drop_prior_sigma":2.0,"m0_bounds":null,"fc_bounds":null,"q0_bounds":null,"eta_bounds":null,"seed":0}}</ns0:spectra>
        </ns0:Pn>
        <ns0:discrimination>
          <ns0:label>earthquake</ns0:label>
          <ns0:probability>0.02018990128487496</ns0:probability>
          <ns0:discriminants>[{"measurement":{"name":"Pn/Lg","value":-0.39561672053530494,"sigma":0.3144024851085245,"stations":2,"band":[1.5848931924611136,3.1622776601683795],"doubt":"P over Lg does not climb with frequency as an explosion's does, so Lg may be partly blocked","spreading":null},"boundary":{"name":"Pn/Lg","intercept":0.01,"slope":0.0,"separation":0.49,"scatter":0.23,"error":0.12,"region":"central Asia, checked in North Korea","mb_range":null,"spreading":null},"margin":-0.40561672053530495,"sigma":0.33652477270242076,"log_odds":-3.5100058954178395},{"measurement":{"name":"Pg/Lg","value":-0.833099754125531,"sigma":0.20892554792617024,"stations":2,"band":[1.5848931924611136,3.1622776601683795],"doubt":"P over Lg does not climb with frequency as an explosion's does, so Lg may be partly blocked","spreading":null},"boundary":{"name":"Pg/Lg","intercept":-0.54,"slope":0.0,"separation":0.22,"scatter":0.12,"error":0.11,"region":"North Korea's test site, against earthquakes elsewhere","mb_range":null,"spreading":null},"margin":-0.2930997541255309,"sigma":0.23611413463884465,"log_odds":-2.313258454173956}]</ns0:discriminants>
          <ns0:reasons>["The odds for an earthquake are over ten to one.","Pn/Lg lies 0.41 +/- 0.34 log units on the earthquakes' side (2 stations, 1.6-3.2 Hz). Calibrated for: central Asia, checked in North Korea.","Pg/Lg lies 0.29 +/- 0.24 log units on the earthquakes' side (2 stations, 1.6-3.2 Hz). Calibrated for: North Korea's test site, against earthquakes elsewhere.","M0-mb is not used: the event has no mb (ML is not mb), so the ratios alone decide."]</ns0:reasons>
          <ns0:warnings>[]</ns0:warnings>
          <ns0:yields>[]</ns0:yields>
          <ns0:event>{"event_id":"quakeml:eu.emsc/event/20030222_0000013","origin_id":"quakeml:eu.emsc/event/20030222_0000013/origin/2117512","time":1045946464.5,"latitude":48.343,"longitude":6.6209,"depth_km":10.0,"event_type":null,"magnitudes":{"ML":5.5}}</ns0:event>
          <ns0:fit>{"source":"earthquake","m0":1.3936026545840258e+16,"m0_sigma":9931415248494792.0,"fc":1.3233993771814374,"fc_sigma":0.5676729325701424,"fc_resolved":true,"sharpness":1.9999999999999998,"stress_drop":6381997.798757177,"stress_drop_sigma":8520130.83384243,"radiated_energy":906555554102.3488,"apparent_stress":2151569.1616478125,"energy_observed_share":0.6536960376156143,"q0":398.6009086683685,"q0_sigma":167.39698229193908,"eta":0.21427598628642486,"eta_sigma":0.19294548839135123,"q_resolved":true,"misfit":0.4209369504624562,"correlation":[[1.0,-0.20802985309859956,-0.19869464117286145,0.2590211019306771],[-0.20802985309859956,1.0,-0.4456806758049502,-0.27321848593980735],[-0.19869464117286145,-0.4456806758049502,1.0,-0.37618933763186607],[0.2590211019306771,-0.27321848593980735,-0.376189337631866,1.0]],"source_spectrum":{"frequency":[0.039810717055349734,0.05011872336272722,0.06309573444801933,0.07943282347242814,0.1,0.12589254117941673,0.15848931924611134,0.19952623149688797,0.251188643150958,0.31622776601683794,0.3981071705534972,0.5011872336272722,0.6309573444801932,0.7943282347242815,1.0,1.2589254117941673,1.5848931924611136,1.9952623149688795,2.51188643150958,3.1622776601683795,3.9810717055349722,5.011872336272722,6.309573444801933,7.943282347242816,10.0,12.589254117941675,15.848931924611133],"amplitude":[1.391978915443468e+16,1.3910314219431478e+16,1.3895330871226222e+16,1.387166732137728e+16,1.3834370909902394e+16,1.3775774819491002e+16,1.3684171472234136e+16,1.3542062733995258e+16,1.332416509972082e+16,1.2995845894362694e+16,1.2513569287231696e+16,1.1830019740133758e+16,1.0906720798108968e+16,9734008571507970.0,8351026117003671.0,6851407762462594.0,5363600605281371.0,4011803497494100.0,2879718086853215.0,1996563657380309.8,1346615722963808.2,889563810615589.8,578883734182179.4,372785191261691.0,238363856736187.0,151695250015433.6,96241567766551.89],"log_sigma":[0.6252454726531681,0.6251445709241285,0.6249858575158834,0.6247373106839473,0.6243508015691921,0.6237563906256507,0.6228582312263667,0.621538749738604,0.6196862980779617,0.6172743006452176,0.6145289855626047,0.6122005264743839,0.6118515035448046,0.6158885127814554,0.6269595489362663,0.6466835400540386,0.674463331549549,0.7074184931442601,0.7415636694617154,0.7733044290364661,0.8003474208094571,0.8218291811956517,0.8379598523065971,0.8495398417173038,0.8575630310765642,0.8629715009986815,0.8665431807570115]},"paths":[{"station":"GR.BUG","distance_km":348.16068595581606,"q0":348.914868921044,"q0_sigma":157.17986879021083,"eta":0.180933782815344,"eta_sigma":0.20641951759947186,"mw":4.759249828593583,"mw_sigma":0.25947879539837165,"transfer":[2.0085703624086263e-21,1.9070339401651112e-21,1.7912404338790532e-21,1.6607449111745107e-21,1.5157711062414495e-21,1.3574717121986647e-21,1.1881889767669843e-21,1.01165917087364e-21,8.330767210152462e-22,6.589140104727913e-22,4.96400024550959e-22,3.526194934896408e-22,2.3332096191598336e-22]},{"station":"GR.CLZ","distance_km":472.80795215658395,"q0":418.25907331875084,"q0_sigma":185.56112552910352,"eta":0.19782500606990808,"eta_sigma":0.2057097294429797,"mw":4.6865302547298535,"mw_sigma":0.2605914718051957,"transfer":[1.6543174959217323e-21,1.5594980081324013e-21,1.4526148959624502e-21,1.3337084525308892e-21,1.2035027067884704e-21,1.063610408310899e-21,9.167086887320456e-22,7.666282557106012e-22,6.1828171453845075e-22,4.773539874361798e-22,3.4970631604168645e-22,2.405202161802461e-22,1.533286565523558e-22]}],"warnings":["Only two stations: a site effect or a wrong gain would pass unseen into Mw."],"spectra":{"event":{"event_id":"quakeml:eu.emsc/event/20030222_0000013","origin_id":"quakeml:eu.emsc/event/20030222_0000013/origin/2117512","time":1045946464.5,"latitude":48.343,"longitude":6.6209,"depth_km":10.0,"event_type":null,"magnitudes":{"ML":5.5}},"stations":[{"station":"GR.BUG","channels":["GR.BUG..HHZ"],"latitude":51.4455,"longitude":7.2643,"distance_km":348.16068595581606,"azimuth":7.385228776585301,"travel_time":103.92856297188538,"window":[94.13628870227082,116.10142273280069],"noise_window":[24.293799924850465,46.243799924850464],"frequency":[0.19952623149688797,0.251188643150958,0.31622776601683794,0.3981071705534972,0.5011872336272722,0.6309573444801932,0.7943282347242815,1.0,1.2589254117941673,1.5848931924611136,1.9952623149688795,2.51188643150958,3.1622776601683795],"amplitude":[1.978815041536777e-05,1.9427284887113875e-05,1.8449089622496025e-05,3.391135607592882e-05,4.398607429098799e-05,2.0342712995603875e-05,2.319931591376755e-05,8.979049099016961e-06,7.603263237526122e-06,6.126221237586577e-06,3.1509520880631207e-06,1.271775343532766e-06,4.7284824482671886e-07],"noise":[2.5064388491401103e-06,1.5214085818029399e-06,4.609691913848486e-07,1.9707150349003985e-07,8.75759039380842e-08,5.0322080599317994e-08,1.9885088385838718e-08,6.490795328884088e-09,3.3982827689018215e-09,2.2814567488980237e-09,3.8732195146628945e-09,1.6210511645187006e-09,1.85904216535663e-09],"usable":[true,true,true,true,true,true,true,true,true,true,true,true,true],"contrast":2.4565630448359395,"over_p":3.6393966171390493},{"station":"GR.CLZ","channels":["GR.CLZ..HHZ"],"latitude":51.8429,"longitude":10.3741,"distance_km":472.80795215658395,"azimuth":33.17434969058643,"travel_time":141.1367021362937,"window":[130.0,160.0],"noise_window":[19.99779999256134,54.99779999256134],"frequency":[0.19952623149688797,0.251188643150958,0.31622776601683794,0.3981071705534972,0.5011872336272722,0.6309573444801932,0.7943282347242815,1.0,1.2589254117941673,1.5848931924611136,1.9952623149688795,2.51188643150958,3.1622776601683795],"amplitude":[1.3262784877962703e-05,1.3142821387333969e-05,1.3987004232521072e-05,1.142318438980095e-05,1.0546184365055119e-05,2.056861296028158e-05,1.1759471829025515e-05,7.5434451842225216e-06,9.26048496770542e-06,3.3708783379046683e-06,2.0716270416867306e-06,7.177774659907276e-07,2.6653235924706863e-07],"noise":[1.1542332962598409e-06,8.686678883078395e-07,6.856901787838809e-07,2.2919981306470675e-07,8.247328523558558e-08,2.5984805170193425e-08,9.16107175131448e-09,3.953596031554704e-09,1.818733846583789e-09,1.5161468252615874e-09,1.3291337086440404e-09,7.493988679505286e-10,5.855652868721583e-10],"usable":[true,true,true,true,true,true,true,true,true,true,true,true,true],"contrast":3.0540391489497236,"over_p":2.575489959533792}],"rejected":[],"warnings":[],"settings":{"phase":"Lg","source":"earthquake","method":"posterior","preset":null,"calibration":null,"fmin":null,"fmax":3.2,"components":"vertical","units":null,"exclude":[],"min_distance_km":100.0,"max_distance_km":3000.0,"velocity_max":null,"velocity_min":null,"min_window":12.0,"use_picks":true,"spectrum":"bands","noise":"before_p","subtract_noise":true,"min_snr":2.0,"screen":true,"spreading":null,"excitation":null,"density":null,"source_velocity":null,"overshoot":0.75,"sharpness":2.0,"q0":null,"eta":null,"q0_prior":null,"q0_prior_sigma":null,"eta_prior":null,"eta_prior_sigma":null,"stress_drop_prior":3000000.0,"stress_drop_prior_sigma":2.0,"m0_bounds":null,"fc_bounds":null,"q0_bounds":null,"eta_bounds":null,"seed":0}}}</ns0:fit>
          <ns0:others>[{"event":{"event_id":"quakeml:eu.emsc/event/20030222_0000013","origin_id":"quakeml:eu.emsc/event/20030222_0000013/origin/2117512","time":1045946464.5,"latitude":48.343,"longitude":6.6209,"depth_km":10.0,"event_type":null,"magnitudes":{"ML":5.5}},"stations":[{"station":"GR.BUG","channels":["GR.BUG..HHZ"],"latitude":51.4455,"longitude":7.2643,"distance_km":348.16068595581606,"azimuth":7.385228776585301,"travel_time":50.60229292133003,"window":[47.25975852751008,55.87810777393582],"noise_window":[26.243799924850464,46.243799924850464],"frequency":[0.5011872336272722,0.6309573444801932,0.7943282347242815,1.0,1.2589254117941673,1.5848931924611136,1.9952623149688795,2.51188643150958,3.1622776601683795],"amplitude":[2.2897572735209714e-06,1.5628512203439271e-06,8.149746416053973e-07,1.4394675076690342e-06,6.727369508443194e-07,2.721353906171837e-07,3.856941578156773e-07,1.0107998116780226e-07,5.825929793684916e-08],"noise":[4.8557701997613546e-08,2.8405066862857832e-08,1.0186894883148819e-08,4.699636063288681e-09,2.2648572163855917e-09,1.4884082392106954e-09,2.3630866957876383e-09,9.555723777999737e-10,1.098381356822038e-09],"usable":[true,true,true,true,true,true,true,true,true],"contrast":null,"over_p":null},{"station":"GR.CLZ","channels":["GR.CLZ..HHZ"],"latitude":51.8429,"longitude":10.3741,"distance_km":472.80795215658395,"azimuth":33.17434969058643,"travel_time":66.0336244769851,"window":[62.459620109830325,74.9336244769851],"noise_window":[41.44779999256134,61.44779999256134],"frequency":[0.5011872336272722,0.6309573444801932,0.7943282347242815,1.0,1.2589254117941673,1.5848931924611136,1.9952623149688795,2.51188643150958,3.1622776601683795],"amplitude":[1.843658146606982e-07,2.5725739874975915e-07,1.0654491987882615e-07,3.1614581938010604e-07,2.3971963586019973e-07,1.7896953076690576e-07,1.4405678474708824e-07,8.513952514492389e-08,3.8091842806664506e-08],"noise":[5.492729944489608e-08,1.5903550988698076e-08,9.213921070349951e-09,3.5553758681716175e-09,1.802612244429713e-09,1.1668275295348087e-09,8.947087049712587e-10,4.691063155341828e-10,3.173963818911276e-10],"usable":[true,true,true,true,true,true,true,true,true],"contrast":null,"over_p":null}],"rejected":[],"warnings":[],"settings":{"phase":"Pn","source":"earthquake","method":"posterior","preset":null,"calibration":null,"fmin":null,"fmax":3.2,"components":"vertical","units":null,"exclude":[],"min_distance_km":100.0,"max_distance_km":3000.0,"velocity_max":null,"velocity_min":null,"min_window":12.0,"use_picks":true,"spectrum":"bands","noise":"before_p","subtract_noise":true,"min_snr":2.0,"screen":true,"spreading":null,"excitation":null,"density":null,"source_velocity":null,"overshoot":0.75,"sharpness":2.0,"q0":null,"eta":null,"q0_prior":null,"q0_prior_sigma":null,"eta_prior":null,"eta_prior_sigma":null,"stress_drop_prior":3000000.0,"stress_drop_prior_sigma":2.0,"m0_bounds":null,"fc_bounds":null,"q0_bounds":null,"eta_bounds":null,"seed":0}},{"event":{"event_id":"quakeml:eu.emsc/event/20030222_0000013","origin_id":"quakeml:eu.emsc/event/20030222_0000013/origin/2117512","time":1045946464.5,"latitude":48.343,"longitude":6.6209,"depth_km":10.0,"event_type":null,"magnitudes":{"ML":5.5}},"stations":[{"station":"GR.BUG","channels":["GR.BUG..HHZ"],"latitude":51.4455,"longitude":7.2643,"distance_km":348.16068595581606,"azimuth":7.385228776585301,"travel_time":62.17155106353859,"window":[56.178107773935814,69.66085363968041],"noise_window":[26.243799924850464,46.243799924850464],"frequency":[0.5011872336272722,0.6309573444801932,0.7943282347242815,1.0,1.2589254117941673,1.5848931924611136,1.9952623149688795,2.51188643150958,3.1622776601683795],"amplitude":[4.652943654432025e-06,1.6325829732725991e-06,2.9140240538141535e-06,1.8533422701150785e-06,8.577587520070828e-07,6.82264470476866e-07,5.990003391679249e-07,3.7535029775148154e-07,1.6784607296808997e-07],"noise":[6.02750545542566e-08,3.5259431240387103e-08,1.2645072142220597e-08,5.8336949329644716e-09,2.8113849432568396e-09,1.847572766557998e-09,2.9333179628648424e-09,1.186159452217587e-09,1.363429352712789e-09],"usable":[true,true,true,true,true,true,true,true,true],"contrast":null,"over_p":null},{"station":"GR.CLZ","channels":["GR.CLZ..HHZ"],"latitude":51.8429,"longitude":10.3741,"distance_km":472.80795215658395,"azimuth":33.17434969058643,"travel_time":84.42999145653286,"window":[76.27640185728501,94.58273830303341],"noise_window":[41.44779999256134,61.44779999256134],"frequency":[0.5011872336272722,0.6309573444801932,0.7943282347242815,1.0,1.2589254117941673,1.5848931924611136,1.9952623149688795,2.51188643150958,3.1622776601683795],"amplitude":[2.0903349692706328e-06,2.986357467655621e-06,3.3640140466985796e-06,2.011688174577249e-06,2.15486327752463e-06,1.383429407335775e-06,7.218258410750339e-07,4.149777322190227e-07,1.2282543860456518e-07],"noise":[6.627327917671887e-08,1.918864545001963e-08,1.1117181612399402e-08,4.289787043433492e-09,2.1749662868882042e-09,1.4078516038007604e-09,1.0795229400616494e-09,5.66006596485743e-10,3.8295891549981837e-10],"usable":[true,true,true,true,true,true,true,true,true],"contrast":null,"over_p":null}],"rejected":[],"warnings":[],"settings":{"phase":"Pg","source":"earthquake","method":"posterior","preset":null,"calibration":null,"fmin":null,"fmax":3.2,"components":"vertical","units":null,"exclude":[],"min_distance_km":100.0,"max_distance_km":3000.0,"velocity_max":null,"velocity_min":null,"min_window":12.0,"use_picks":true,"spectrum":"bands","noise":"before_p","subtract_noise":true,"min_snr":2.0,"screen":true,"spreading":null,"excitation":null,"density":null,"source_velocity":null,"overshoot":0.75,"sharpness":2.0,"q0":null,"eta":null,"q0_prior":null,"q0_prior_sigma":null,"eta_prior":null,"eta_prior_sigma":null,"stress_drop_prior":3000000.0,"stress_drop_prior_sigma":2.0,"m0_bounds":null,"fc_bounds":null,"q0_bounds":null,"eta_bounds":null,"seed":0}}]</ns0:others>
          <ns0:rejected>[]</ns0:rejected>
        </ns0:discrimination>
      </ns0:lgsource>
    </event>
  </eventParameters>
</q:quakeml>
