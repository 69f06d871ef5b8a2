import { describe, expect, test } from 'vitest';
import { ctsDecrypter, ctsEncrypter } from '../src/crypto/aes-cts.js';
import { requireEncryptionType } from '../src/crypto/encryption-types.js';
import { Key } from '../src/crypto/key.js';
import { keyDeriver, stringToKey } from '../src/crypto/key-derivation.js';
import { nFold } from '../src/crypto/n-fold.js';

const hex = (text) => Buffer.from(text, 'hex');
const type = (etype) => requireEncryptionType(etype, 'test');
const counting = (length) => Buffer.from(Array.from({ length }, (_, index) => index));

test.each([
  ['012345', 'be072631276b1955'],
  ['password', '78a07b6caf85fa'],
  ['Rough Consensus, and Running Code', 'bb6ed30870b7f0e0'],
  ['password', '59e4a8ca7c0385c3c37b3f6d2000247cb6e6bd5b3e'],
  ['MASSACHVSETTS INSTITVTE OF TECHNOLOGY', 'db3b0d8f0b061e603282b308a50841229ad798fab9540c1b'],
  ['Q', '518a54a215a8452a518a54a215a8452a518a54a215'],
  ['ba', 'fb25d531ae8974499f52fd92ea9857c4ba24cf297e'],
  ['kerberos', '6b65726265726f737b9b5b2b93132b93'],
  ['kerberos', '8372c236344e5f1550cd0747e15d62ca7a5a3bcea4'],
  ['kerberos', '6b65726265726f737b9b5b2b93132b935c9bdcdad95c9899c4cae4dee6d6cae4'],
])('RFC 3961 A.1: n-fold of %s', (input, output) => {
  expect(nFold(Buffer.from(input), output.length / 2)).toEqual(hex(output));
});

describe('RFC 3962 B', () => {
  const athena = 'ATHENA.MIT.EDUraeburn';
  test.each([
    [
      1,
      'password',
      athena,
      '42263c6e89f4fc28b8df68ee09799f15',
      'fe697b52bc0d3ce14432ba036a92e65bbb52280990a2fa27883998d72af30161',
    ],
    [
      2,
      'password',
      athena,
      'c651bf29e2300ac27fa469d693bdda13',
      'a2e16d16b36069c135d5e9d2e25f896102685618b95914b467c67622225824ff',
    ],
    [
      1200,
      'password',
      athena,
      '4c01cd46d632d01e6dbe230a01ed642a',
      '55a6ac740ad17b4846941051e1e8b0a7548d93b0ab30a8bc3ff16280382b8c2a',
    ],
    [
      5,
      'password',
      hex('1234567878563412'),
      'e9b23d52273747dd5c35cb55be619d8e',
      '97a4e786be20d81a382d5ebc96d5909cabcdadc87ca48f574504159f16c36e31',
    ],
    [
      1200,
      'X'.repeat(64),
      'pass phrase equals block size',
      '59d1bb789a828b1aa54ef9c2883f69ed',
      '89adee3608db8bc71f1bfbfe459486b05618b70cbae22092534e56c553ba4b34',
    ],
    [
      1200,
      'X'.repeat(65),
      'pass phrase exceeds block size',
      'cb8005dc5f90179a7f02104c0018751d',
      'd78c5c9cb872a8c9dad4697f0bb5b2d21496c82beb2caeda2112fceea057401b',
    ],
    [
      50,
      '\u{1d11e}',
      'EXAMPLE.COMpianist',
      'f149c1f2e154a73452d43e7fe62a56e5',
      '4b6d9839f84406df1f09cc166db4b83c571848b784a3d6bdc346589a3e393f9e',
    ],
  ])('string-to-key with %i iterations', async (iterations, password, salt, aes128, aes256) => {
    expect(await stringToKey(type(17), password, Buffer.from(salt), iterations)).toEqual(hex(aes128));
    expect(await stringToKey(type(18), password, Buffer.from(salt), iterations)).toEqual(hex(aes256));
  });

  test.each([
    'c6353568f2bf8cb4d8a580362da7ff7f97',
    'fc00783e0efdb2c1d445d4c8eff7ed2297687268d6ecccc0c07b25e25ecfe5',
    '39312523a78662d5be7fcbcc98ebf5a897687268d6ecccc0c07b25e25ecfe584',
    '97687268d6ecccc0c07b25e25ecfe584b3fffd940c16a18c1b5549d2f838029e39312523a78662d5be7fcbcc98ebf5',
    '97687268d6ecccc0c07b25e25ecfe5849dad8bbb96c4cdc03bc103e1a194bbd839312523a78662d5be7fcbcc98ebf5a8',
    '97687268d6ecccc0c07b25e25ecfe58439312523a78662d5be7fcbcc98ebf5a84807efe836ee89a526730dbc2f7bc8409dad8bbb96c4cdc03bc103e1a194bbd8',
  ])('ciphertext stealing %#', (output) => {
    const key = Buffer.from('chicken teriyaki');
    const text = "I would like the General Gau's Chicken, please, and wonton soup.";
    const input = Buffer.from(text.slice(0, output.length / 2));
    expect(ctsEncrypter(key)(input)).toEqual(hex(output));
    expect(ctsDecrypter(key)(hex(output))).toEqual(input);
  });
});

describe.each([
  {
    etype: 19,
    fromPassword: '089BCA48B105EA6EA77CA5D2F39DC5E7',
    base: '3705D96080C17728A0E800EAB6E0D23C',
    derived: [
      'B31A018A48F54776F403E9A396325DC3',
      '9B197DD1E8C5609D6E67C3E37C62C72E',
      '9FDA0E56AB2D85E1569A688696C26A6C',
    ],
    checksum: 'D78367186643D67B411CBA9139FC1DEE',
    encryptions: [
      [
        '7E5895EAF2672435BAD817F545A37148',
        'EF85FB890BB8472F4DAB20394DCA781DAD877EDA39D50C870C0D5A0A8E48C718',
      ],
      [
        '7BCA285E2FD4130FB55B1A5C83BC5B24',
        '84D7F30754ED987BAB0BF3506BEB09CFB55402CEF7E6877CE99E247E52D16ED4421DFDF8976C',
      ],
      [
        '56AB21713FF62C0A1457200F6FA9948F',
        '3517D640F50DDC8AD3628722B3569D2AE07493FA8263254080EA65C1008E8FC295FB4852E7D83E1E7C48C37EEBE6B0D3',
      ],
      [
        'A7A4E29A4728CE10664FB64E49AD3FAC',
        '720F73B18D9859CD6CCB4346115CD336C70F58EDC0C4437C5573544C31C813BCE1E6D072C186B39A413C2F92CA9B8334A287FFCBFC',
      ],
    ],
  },
  {
    etype: 20,
    fromPassword: '45BD806DBF6A833A9CFFC1C94589A222367A79BC21C413718906E9F578A78467',
    base: '6D404D37FAF79F9DF0D33568D320669800EB4836472EA8A026D16B7182460C52',
    derived: [
      'EF5718BE86CC84963D8BBB5031E9F5C4BA41F28FAF69E73D',
      '56AB22BEE63D82D7BC5227F6773F8EA7A5EB1C825160C38312980C442E5C7E49',
      '69B16514E3CD8E56B82010D5C73012B622C4D00FFC23ED1F',
    ],
    checksum: '45EE791567EEFCA37F4AC1E0222DE80D43C3BFA06699672A',
    encryptions: [
      [
        'F764E9FA15C276478B2C7D0C4E5F58E4',
        '41F53FA5BFE7026D91FAF9BE959195A058707273A96A40F0A01960621AC612748B9BBFBE7EB4CE3C',
      ],
      [
        'B80D3251C1F6471494256FFE712D0B9A',
        '4ED7B37C2BCAC8F74F23C1CF07E62BC7B75FB3F637B9F559C7F664F69EAB7B6092237526EA0D1F61CB20D69D10F2',
      ],
      [
        '53BF8A0D105265D4E276428624CE5E63',
        'BC47FFEC7998EB91E8115CF8D19DAC4BBBE2E163E87DD37F49BECA92027764F68CF51F14D798C2273F35DF574D1F932E40C4FF255B36A266',
      ],
      [
        '763E65367E864F02F55153C7E3B58AF1',
        '40013E2DF58E8751957D2878BCD2D6FE101CCFD556CB1EAE79DB3C3EE86429F2B2A602AC86FEF6ECB647D6295FAE077A1FEB517508D2C16B4192E01F62',
      ],
    ],
  },
])('RFC 8009 A, encryption type $etype', ({ etype, fromPassword, base, derived, checksum, encryptions }) => {
  const key = new Key(type(etype), hex(base));

  test('string-to-key', async () => {
    const salt = Buffer.concat([
      hex('10DF9DD783E5BC8ACEA1730E74355F61'),
      Buffer.from('ATHENA.MIT.EDUraeburn'),
    ]);
    expect(await stringToKey(key.type, 'password', salt)).toEqual(hex(fromPassword));
  });

  test('Kc, Ke, Ki and the checksum', () => {
    expect([0x99, 0xaa, 0x55].map((purpose) => keyDeriver(key.type, hex(base))(2, purpose))).toEqual(
      derived.map(hex),
    );
    expect(key.checksum(2, counting(21))).toEqual(hex(checksum));
  });

  test.each([0, 6, 16, 21].map((length, index) => ({ length, index })))(
    '$length bytes',
    ({ length, index }) => {
      const [confounder, output] = encryptions[index].map(hex);
      expect(key.encrypt(2, confounder, counting(length))).toEqual(output);
      expect(key.decrypt(2, output)).toEqual(counting(length));
      expect(key.decrypt(11, output)).toBeUndefined();
    },
  );
});
